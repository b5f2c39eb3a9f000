tducb_test(properties tducb::properties)
target_sources(test_properties PRIVATE ${PROJECT_SOURCE_DIR}/docs/examples/own_mechanism_test.cpp)
