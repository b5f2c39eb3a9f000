find_package(hwy 1.0.3 REQUIRED)

tducb_test(fast tducb::fast tducb::reference hwy::hwy)
target_include_directories(test_fast PRIVATE ${PROJECT_SOURCE_DIR}/fast/src)
