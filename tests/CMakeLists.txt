find_package(GTest REQUIRED)
include(GoogleTest)

# Test bodies are mostly macros, and not worth optimizing. But the linker takes a test's copy of each
# template for the libraries too, and g++ compiles as quickly at -Og as at -O0.
set(test_level)
if(TDUCB_QUICK_BUILD)
  set(test_level $<IF:$<CXX_COMPILER_ID:GNU>,-Og,-O0>)
endif()

# Makes the program test_<name> from the current folder's sources, linked with the other arguments.
function(tducb_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  tducb_configure(test_${name})
  tducb_compile_together(test_${name})
  target_compile_options(test_${name} PRIVATE ${test_level})
  # The first of these programs makes a precompiled header, and the others share it.
  get_property(maker GLOBAL PROPERTY tducb_header_maker)
  if(maker)
    target_precompile_headers(test_${name} REUSE_FROM ${maker})
  else()
    target_precompile_headers(test_${name}
      PRIVATE <boost/multiprecision/gmp.hpp> <gmock/gmock.h> <rapidcheck.h>)
    set_property(GLOBAL PROPERTY tducb_header_maker test_${name})
  endif()
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE TDUCB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE GTest::gmock GTest::gtest_main ${ARGN}
    $<TARGET_NAME_IF_EXISTS:tducb_allocator>)
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
    PROPERTIES TIMEOUT 900)
endfunction()

# Debian's own, which has PyTest, NumPy, pandas and Jupyter from `run`. Subjects get it too: they are
# started thousands of times, and a version manager's stand-in takes ten times as long to start.
find_program(TDUCB_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX /benchmarks/CMakeLists.txt$) # It has an option of its own.
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
