tducb_library(properties)
tducb_compile_by_folder(tducb_properties)
target_link_libraries(tducb_properties
  PUBLIC tducb::fast tducb::reference rapidcheck
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# The audit uses two private parts of the engines: the supply curve, and pairs of doubles.
target_include_directories(tducb_properties PRIVATE ..)
target_link_libraries(tducb_properties PRIVATE PkgConfig::TDUCB_MPFR)
# g++ 12 warns falsely inside RapidCheck's findLocalMin.
target_compile_options(tducb_properties PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
