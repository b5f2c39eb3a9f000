find_library(TDUCB_GLPK glpk REQUIRED)
tducb_test(reference tducb::reference ${TDUCB_GLPK})
