cmake_minimum_required(VERSION 3.25)
project(tducb VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Checks claims that an auction is truthful")

option(TDUCB_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TDUCB_BENCHMARKS "Build the benchmarks" OFF)
option(TDUCB_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(TDUCB_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()

include(GNUInstallDirs)
include(.cmake/targets.cmake)
find_package(PkgConfig REQUIRED)

foreach(part fast reference properties cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()

if(TDUCB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
