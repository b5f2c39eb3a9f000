tducb_test(fast tducb::fast tducb::reference hwy::hwy)
target_include_directories(test_fast PRIVATE ${PROJECT_SOURCE_DIR}/fast/src)
