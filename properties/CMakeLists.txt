tducb_library(properties)
target_link_libraries(tducb_properties
  PUBLIC tducb::reference rapidcheck
  PRIVATE tducb::fast $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# g++ 12 warns falsely inside RapidCheck's findLocalMin.
set_source_files_properties(src/search/conviction.cpp src/history/scenario_shrinking.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
