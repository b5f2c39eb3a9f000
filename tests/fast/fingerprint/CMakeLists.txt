# A parent project at its worst, for .ci/portability: its flags would change the winners.
cmake_minimum_required(VERSION 3.25)
project(fingerprint LANGUAGES CXX)

add_compile_options(-O2 -ffast-math -ffp-contract=fast)
add_link_options(-ffast-math)

set(TDUCB_FAST_ONLY ON)
include(FetchContent)
FetchContent_Declare(tducb SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR}/../../..)
FetchContent_MakeAvailable(tducb)

find_package(hwy REQUIRED)
add_executable(fast_fingerprint main.cpp)
target_link_libraries(fast_fingerprint PRIVATE tducb::fast hwy::hwy)
