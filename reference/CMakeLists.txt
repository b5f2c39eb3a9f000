tducb_library(reference)
tducb_compile_together(tducb_reference)
target_link_libraries(tducb_reference
  PUBLIC Boost::headers PkgConfig::TDUCB_GMP
  PRIVATE PkgConfig::TDUCB_MPFR)
