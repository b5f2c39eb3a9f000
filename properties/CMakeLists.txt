tducb_library(checker)
target_link_libraries(tducb_checker
  PUBLIC tducb::fast tducb::reference rapidcheck
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# g++ 12 warns falsely inside RapidCheck's findLocalMin.
target_compile_options(tducb_checker PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
# A search spends its time in GMP and the engines, so even its hot code gains under 1% from -O3.
tducb_optimize_less(tducb_checker $<$<CONFIG:Release>:-O1>)
tducb_compile_quickly(tducb_checker
  formats proof released remedies results subjects/traces symbols td_ucb/specimens verify
  laws/budget laws/coalitions laws/false_names laws/horizon_dsic laws/symmetry laws/withholding
  lies/over_jobs lies/quantities
  markets/budget markets/bundles markets/curves markets/double markets/slots markets/rounds
  markets/procurement_kinds questions/complexity questions/text
  search/asking/shield search/chance search/climber search/interfaces/averages
  search/interfaces/naming search/shrinking search/tallying/merge search/confirming/confirm
  search/confirming/confirmer search/confirming/curves search/confirming/run_story)

add_subdirectory(records)

# What users link: both libraries.
add_library(tducb_properties INTERFACE)
add_library(tducb::properties ALIAS tducb_properties)
set_target_properties(tducb_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(tducb_properties INTERFACE tducb::records tducb::checker)
