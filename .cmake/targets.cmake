# The settings that every target of this project is compiled with.
function(tducb_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # Error-free sums need each operation rounded as written. These flags follow a parent project's,
  # so they undo its -ffast-math, and nothing is contracted to an FMA.
  target_compile_options(${target} PRIVATE
    -fno-fast-math -ffp-contract=off
    # Exact arithmetic is millions of short calls into GMP, and this saves each a jump.
    -fno-plt
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers
    # g++ 12 warns falsely inside std::string concatenation (GCC bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    # A current clang warns inside libstdc++ 12's own std::stable_sort.
    $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
    $<$<BOOL:${TDUCB_WERROR}>:-Werror>)
endfunction()

# Compiles the sources of a target as one unit, since Boost.Multiprecision and the templates that
# they share take longer to compile than most of our files do. So private names must differ within
# a target. -DCMAKE_UNITY_BUILD=OFF compiles file by file.
function(tducb_compile_together target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  # g++ would start collecting garbage at 128 MB, and spend a tenth of its time to free little.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=700000>)
endfunction()

# For a target that works on every row of a file. g++ lets inlining grow a unit by 40%, which a large
# one uses up before it reaches those loops. A larger budget takes longer to compile.
function(tducb_inline_freely target)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>)
endfunction()

# Gives a target an optimization level in place of the build's own, but only in a quick build. Any
# other build keeps the flags that its packager or its parent project chose.
function(tducb_optimize_less target level)
  if(TDUCB_QUICK_BUILD)
    target_compile_options(${target} PRIVATE ${level})
  endif()
endfunction()

# Sets up the checker, or a target that is built on it. Call it once its links and options are set.
#
# Most of the time of a build goes to optimizing. So in a quick release, the folders and files of
# src/ that are named after `target` get -Og. They are cold: a run spends little time in them.
# They make a second unit in every build, so that names never clash in one kind of build alone.
function(tducb_compile_quickly target)
  set(cold)
  foreach(name ${ARGN})
    file(GLOB_RECURSE named src/${name}.cpp src/${name}/*.cpp)
    if(NOT named)
      message(FATAL_ERROR "${target} has no folder or file src/${name} to compile as cold code")
    endif()
    list(APPEND cold ${named})
  endforeach()
  get_target_property(hot ${target} SOURCES)
  list(REMOVE_ITEM hot ${cold})
  add_library(${target}_cold OBJECT ${cold})
  set_property(TARGET ${target} PROPERTY SOURCES ${hot} $<TARGET_OBJECTS:${target}_cold>)
  foreach(property COMPILE_FEATURES COMPILE_OPTIONS CXX_EXTENSIONS INCLUDE_DIRECTORIES
      LINK_LIBRARIES POSITION_INDEPENDENT_CODE)
    get_property(value TARGET ${target} PROPERTY ${property})
    set_property(TARGET ${target}_cold PROPERTY ${property} ${value})
  endforeach()
  tducb_optimize_less(${target}_cold $<$<CONFIG:Release>:-Og>)
  tducb_compile_together(${target}_cold)
  tducb_compile_together(${target})
endfunction()

# Of the copies of a template, the linker keeps the first that it meets, and code at every level
# then calls that one. So this shows it the code of these libraries that is not cold before any other.
function(tducb_link_hot_first program)
  if(NOT TDUCB_QUICK_BUILD)
    return()
  endif()
  foreach(library ${ARGN})
    target_link_options(${program} PRIVATE "$<FILTER:$<TARGET_OBJECTS:${library}>,INCLUDE,\\.o$>")
  endforeach()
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
