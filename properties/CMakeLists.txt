tducb_library(checker)
target_link_libraries(tducb_checker
  PUBLIC tducb::fast tducb::reference rapidcheck
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# g++ 12 warns falsely inside RapidCheck's findLocalMin.
target_compile_options(tducb_checker PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
tducb_compile_quickly(tducb_checker formats released remedies results specimens verify)

add_subdirectory(records)

# What users link: both libraries.
add_library(tducb_properties INTERFACE)
add_library(tducb::properties ALIAS tducb_properties)
set_target_properties(tducb_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(tducb_properties INTERFACE tducb::records tducb::checker)
