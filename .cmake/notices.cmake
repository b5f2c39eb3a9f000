# CPack runs this on the staged files. It gathers the notices of the libraries in
# CPACK_TDUCB_LIBRARY_PACKAGES, as their installed Debian packages give them.
set(notices ${CPACK_TEMPORARY_DIRECTORY}/usr/share/doc/tducb/copyright)
list(JOIN CPACK_TDUCB_LIBRARY_PACKAGES "\n  " names)
file(WRITE ${notices} "Notices of third-party libraries

tducb was built with the Debian packages below. Code from their headers and
static libraries is compiled into it. Their notices follow, unchanged. They
say nothing about the terms of tducb's own code.

  ${names}
")
foreach(package ${CPACK_TDUCB_LIBRARY_PACKAGES})
  file(READ /usr/share/doc/${package}/copyright notice) # No package is made if one is missing.
  file(APPEND ${notices} "\n======== ${package} ========\n\n${notice}")
endforeach()
