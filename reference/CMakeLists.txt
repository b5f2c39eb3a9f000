find_package(Boost 1.74 REQUIRED)
pkg_check_modules(TDUCB_GMP REQUIRED IMPORTED_TARGET GLOBAL gmp)
pkg_check_modules(TDUCB_MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr)

tducb_library(reference)
target_link_libraries(tducb_reference
  PUBLIC Boost::headers PkgConfig::TDUCB_GMP
  PRIVATE PkgConfig::TDUCB_MPFR)
