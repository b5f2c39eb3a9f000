# The settings that every target of this project is compiled with.
function(tducb_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # Error-free sums need each operation rounded as written. These flags follow a parent project's,
  # so they undo its -ffast-math, and nothing is contracted to an FMA.
  target_compile_options(${target} PRIVATE
    -fno-fast-math -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers
    # g++ 12 warns falsely inside std::string concatenation (GCC bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    # A current clang warns inside libstdc++ 12's own std::stable_sort.
    $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
    $<$<BOOL:${TDUCB_WERROR}>:-Werror>)
endfunction()

# Compiles the sources of each folder as one unit, since Boost.Multiprecision takes longer to
# compile than most of our files do. So private names must differ within a folder.
# -DCMAKE_UNITY_BUILD=OFF compiles file by file.
function(tducb_compile_by_folder target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# In a release, compiles these folders of a target at this level, in place of -O3. Most of the time
# of a build goes to optimizing, and most of our code either runs once or waits for GMP.
function(tducb_optimize_less target level)
  foreach(folder ${ARGN})
    set_property(
      SOURCE ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${folder}_cxx.cxx
      APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:${level}>)
  endforeach()
endfunction()

# Lets a target share the checker's precompiled header, which needs the same kind of code.
function(tducb_share_headers target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_precompile_headers(${target} REUSE_FROM tducb_checker)
endfunction()

# Makes tducb::<name> from the current folder's src/ and include/.
function(tducb_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(tducb_${name} STATIC ${sources})
  add_library(tducb::${name} ALIAS tducb_${name})
  set_target_properties(tducb_${name} PROPERTIES
    EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  # Lets position-independent code inline its own functions, as other code does.
  target_compile_options(tducb_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(tducb_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
  tducb_configure(tducb_${name})
endfunction()
