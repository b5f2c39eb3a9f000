cmake_minimum_required(VERSION 3.25)
project(tducb VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Checks claims that an auction is truthful")

include(CMakeDependentOption)
option(TDUCB_FAST_ONLY "Build only tducb::fast, which needs nothing but Highway" OFF)
cmake_dependent_option(TDUCB_COMMAND "Build the tducb command"
  ${PROJECT_IS_TOP_LEVEL} "NOT TDUCB_FAST_ONLY" OFF)
cmake_dependent_option(TDUCB_TESTS "Build the tests and the proofs"
  ${PROJECT_IS_TOP_LEVEL} TDUCB_COMMAND OFF)
cmake_dependent_option(TDUCB_BENCHMARKS "Build the benchmarks" OFF TDUCB_COMMAND OFF)
cmake_dependent_option(TDUCB_FUZZERS "Build the libFuzzer targets (needs clang)" OFF TDUCB_TESTS OFF)
option(TDUCB_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()

include(GNUInstallDirs)
include(.cmake/targets.cmake)
include(.cmake/dependencies.cmake)

set(libraries fast)
if(NOT TDUCB_FAST_ONLY)
  list(APPEND libraries reference properties)
endif()

# Inside another project, a library is left out if its dependencies are missing, and is compiled
# only if something links it.
foreach(library ${libraries})
  tducb_find_dependencies(${library} missing)
  if(library STREQUAL properties)
    find_package(nlohmann_json 3.11 QUIET) # Needed only to compile it.
    if(NOT nlohmann_json_FOUND)
      list(APPEND missing nlohmann-json3-dev)
    endif()
  endif()
  list(JOIN missing " " missing)
  if(NOT missing AND PROJECT_IS_TOP_LEVEL)
    add_subdirectory(${library})
  elseif(NOT missing)
    add_subdirectory(${library} EXCLUDE_FROM_ALL)
  elseif(PROJECT_IS_TOP_LEVEL OR TDUCB_COMMAND OR library STREQUAL fast)
    message(FATAL_ERROR "tducb::${library} needs these Debian packages: ${missing}")
  else()
    message(STATUS "tducb::${library} is left out. It needs these Debian packages: ${missing}")
  endif()
endforeach()

if(TDUCB_COMMAND)
  add_subdirectory(cli)
endif()
if(TDUCB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(.cmake/install.cmake)
endif()
