tducb_library(checker)
tducb_compile_by_folder(tducb_checker)
target_link_libraries(tducb_checker
  PUBLIC tducb::fast tducb::reference rapidcheck
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# g++ 12 warns falsely inside RapidCheck's findLocalMin.
target_compile_options(tducb_checker PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
# Parsing these would take a few seconds in each folder.
target_precompile_headers(tducb_checker PRIVATE <algorithm> <chrono> <map> <set> <variant>
  <rapidcheck.h> include/tducb/checker/plan.hpp)
tducb_optimize_less(tducb_checker -Og formats released remedies results specimens verify)
tducb_optimize_less(tducb_checker -O1
  basics json laws lies markets questions search subjects td_ucb)

add_subdirectory(records)

# What users link: both libraries.
add_library(tducb_properties INTERFACE)
add_library(tducb::properties ALIAS tducb_properties)
set_target_properties(tducb_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(tducb_properties INTERFACE tducb::records tducb::checker)
