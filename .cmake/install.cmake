# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tducb)

foreach(library ${libraries})
  install(TARGETS tducb_${library} EXPORT ${library})
  install(EXPORT ${library} NAMESPACE tducb:: DESTINATION ${package_folder})
  install(DIRECTORY ${library}/include/ TYPE INCLUDE)
endforeach()
if(NOT TDUCB_FAST_ONLY)
  install(TARGETS tducb_checker tducb_records EXPORT properties) # The parts of tducb::properties.
  install(DIRECTORY properties/records/include/ TYPE INCLUDE)
endif()
if(TDUCB_COMMAND)
  install(TARGETS tducb)
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN __pycache__ EXCLUDE)

# A program written against one release works with every later one.
write_basic_package_version_file(tducbConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES .cmake/tducbConfig.cmake .cmake/dependencies.cmake
  ${PROJECT_BINARY_DIR}/tducbConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tducb maintainers")
set(CPACK_PACKAGE_DESCRIPTION "The TD-UCB auction in exact and in double arithmetic, a search for
profitable lies in any implementation, and an audit of recorded payments.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libhwy-dev)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/notices.cmake)
set(CPACK_TDUCB_LIBRARY_PACKAGES libhwy-dev)
if(NOT TDUCB_FAST_ONLY)
  # `run` has the one list of libraries. libboost-dev only points to the package with the code.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS run)
  file(READ run launcher)
  string(REGEX MATCH "command_packages=\\([^)]*" packages "${launcher}")
  string(REGEX MATCHALL "[a-z0-9.+-]+-dev" CPACK_TDUCB_LIBRARY_PACKAGES "${packages}")
  find_package(Boost QUIET)
  list(TRANSFORM CPACK_TDUCB_LIBRARY_PACKAGES
    REPLACE libboost libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR})
  # Z3 is only for --prove, and the rest for compiling against the reference and the checker.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libboost-dev, libgmp-dev, libmpfr-dev, librapidcheck-dev, pkg-config, z3")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3)
endif()
include(CPack)
