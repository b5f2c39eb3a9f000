cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(TDUCB_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(tducb GIT_REPOSITORY ${TDUCB_GIT_URL} GIT_TAG ${TDUCB_GIT_TAG})
  FetchContent_MakeAvailable(tducb)
else()
  find_package(tducb 1.0 REQUIRED)
endif()

add_executable(platform platform.cpp)
target_link_libraries(platform PRIVATE tducb::fast)

if(TARGET tducb::properties)
  add_executable(exact exact.cpp)
  target_link_libraries(exact PRIVATE tducb::reference tducb::properties)
endif()
