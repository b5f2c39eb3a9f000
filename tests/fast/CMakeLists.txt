tducb_test(fast tducb::fast tducb::reference hwy::hwy)
target_include_directories(test_fast PRIVATE ${PROJECT_SOURCE_DIR}/fast/src)

# What .ci/portability compares other machines with.
add_executable(fast_fingerprint fingerprint/main.cpp)
tducb_configure(fast_fingerprint)
target_link_libraries(fast_fingerprint PRIVATE tducb::fast hwy::hwy)
