find_package(nlohmann_json REQUIRED)

# Any suite that links this can run the built command: #include "cli/support/sandbox.hpp".
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(tducb_command_support STATIC ${support})
tducb_configure(tducb_command_support)
tducb_compile_together(tducb_command_support)
target_compile_options(tducb_command_support PRIVATE ${test_level})
target_include_directories(tducb_command_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(tducb_command_support
  PRIVATE TDUCB_COMMAND="$<TARGET_FILE:tducb>" TDUCB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  TDUCB_PYTHON="${TDUCB_PYTHON}")
target_link_libraries(tducb_command_support
  PUBLIC tducb_cli GTest::gtest nlohmann_json::nlohmann_json)
add_dependencies(tducb_command_support tducb)

tducb_test(cli tducb_command_support)
