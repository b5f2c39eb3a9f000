tducb_test(properties tducb::properties)
target_include_directories(test_properties PRIVATE ${PROJECT_SOURCE_DIR}/properties/src)
target_sources(test_properties PRIVATE ${PROJECT_SOURCE_DIR}/docs/examples/own_mechanism_test.cpp
  ${PROJECT_SOURCE_DIR}/docs/examples/proof_test.cpp)
add_test(NAME properties.FourLawsFailOnSpecimens
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/four_laws_fail.sh $<TARGET_FILE:test_properties>)

# Compiles every public header in one file, where two types of one name would meet.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*/include/tducb/*/*.hpp
  ${PROJECT_SOURCE_DIR}/properties/records/include/tducb/*/*.hpp)
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN headers "" headers)
file(CONFIGURE OUTPUT all_headers.cpp CONTENT "${headers}")
add_library(all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
tducb_configure(all_headers)
target_link_libraries(all_headers PRIVATE tducb::fast tducb::properties)
