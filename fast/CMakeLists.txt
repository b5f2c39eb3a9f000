tducb_library(fast)
target_link_libraries(tducb_fast PRIVATE hwy::hwy hwy::hwy_contrib)

# Highway includes a file of vector code again for each instruction set, so each such file is
# compiled alone.
tducb_compile_by_folder(tducb_fast)
get_target_property(sources tducb_fast SOURCES)
foreach(source ${sources})
  file(STRINGS ${source} vectors REGEX "^#include <hwy/foreach_target.h>")
  if(vectors)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()
