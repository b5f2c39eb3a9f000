# Only a quick build gets optimization levels of ours. This configures, and compiles nothing.
cmake_minimum_required(VERSION 3.25)

# Configures a release whose builder chose -Os, and expects just these levels in its commands.
# expect_levels(LEVELS PROJECT FOLDER CMAKE_OPTIONS...)
function(expect_levels expected project folder)
  execute_process(COMMAND_ERROR_IS_FATAL ANY OUTPUT_QUIET
    COMMAND ${CMAKE_COMMAND} -S ${project} -B ${scratch}/${folder} -G Ninja
            -DCMAKE_CXX_COMPILER=${compiler} -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
            -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS= -DCMAKE_CXX_FLAGS_RELEASE=-Os ${ARGN})
  file(STRINGS ${scratch}/${folder}/compile_commands.json commands REGEX "\"command\":")
  string(REGEX MATCHALL " -O[a-z0-9]*" levels "${commands}")
  list(REMOVE_DUPLICATES levels)
  list(SORT levels)
  string(JOIN "" levels ${levels})
  if(NOT levels STREQUAL " ${expected}")
    message(FATAL_ERROR "The build \"${folder}\" ${ARGN} has the levels${levels}, not ${expected}")
  endif()
endfunction()

file(REMOVE_RECURSE ${scratch})
file(WRITE ${scratch}/project/CMakeLists.txt "cmake_minimum_required(VERSION 3.25)
project(parent LANGUAGES CXX)
add_subdirectory(\"${source}\" tducb)
")

expect_levels("-Os" ${scratch}/project parent -DTDUCB_COMMAND=ON)
expect_levels("-Os" ${source} plain)
expect_levels("-O0 -O1 -Og -Os" ${source} plain -DTDUCB_QUICK_BUILD=ON)
file(REMOVE_RECURSE ${scratch})
