tducb_test(manual tducb_command_support)
target_compile_definitions(test_manual PRIVATE TDUCB_BINARY_DIR="${PROJECT_BINARY_DIR}")
# CTest lists a program's tests anew only once it has been linked anew, and each page may be a test.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(TARGET test_manual PROPERTY LINK_DEPENDS ${pages})

add_test(NAME manual.build_flags
  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Dcompiler=${CMAKE_CXX_COMPILER}
          -Dscratch=${CMAKE_CURRENT_BINARY_DIR}/flags
          -P ${CMAKE_CURRENT_SOURCE_DIR}/build_flags.cmake)

# The library guide's programs.
set(consumer ${PROJECT_SOURCE_DIR}/docs/examples/consumer)
foreach(example platform exact)
  add_executable(example_${example} ${consumer}/${example}.cpp)
  tducb_configure(example_${example})
  add_test(NAME manual.example_${example} COMMAND example_${example})
endforeach()
target_link_libraries(example_platform PRIVATE tducb::fast)
target_link_libraries(example_exact PRIVATE tducb::properties)
set_tests_properties(manual.example_platform PROPERTIES
  PASS_REGULAR_EXPRESSION "^2 winners are paid 44\njob 1 costs 13.75\njob 1000 costs 10\nthe crew broke a promise from job 1203 on\nann broke a promise from job 1203 on\n$")
set_tests_properties(manual.example_exact PROPERTIES
  PASS_REGULAR_EXPRESSION "^worker 2 gets 2/5 for 20\nviolation\n$")
