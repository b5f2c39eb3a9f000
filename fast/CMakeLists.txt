tducb_library(fast)
target_link_libraries(tducb_fast PRIVATE hwy::hwy hwy::hwy_contrib)

tducb_compile_together(tducb_fast)
# Highway includes a file of vector code again for each instruction set, so each such file is
# compiled alone. Reading the declarations of the vector instructions takes half the time of each.
# Not for ARM, where g++ 12 crashes on arm_sve.h after any precompiled header.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_precompile_headers(tducb_fast
    PRIVATE <algorithm> <cmath> <memory> <random> <hwy/targets.h> <immintrin.h>)
endif()
get_target_property(sources tducb_fast SOURCES)
foreach(source ${sources})
  file(STRINGS ${source} vectors REGEX "^#include <hwy/foreach_target.h>")
  if(vectors)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()
