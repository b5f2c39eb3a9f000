# The fuzzing build is a second build of the whole project, and would only repeat all this.
if(TDUCB_FUZZERS)
  return()
endif()

# It reads only headers, so a change to a library's other files does not check the proofs again.
add_executable(tducb_constants constants/main.cpp)
tducb_configure(tducb_constants)
tducb_optimize_less(tducb_constants -O0)
foreach(folder fast/include fast/src reference/include reference/src)
  target_include_directories(tducb_constants PRIVATE ${PROJECT_SOURCE_DIR}/${folder})
endforeach()
target_link_libraries(tducb_constants PRIVATE Boost::headers PkgConfig::TDUCB_GMP hwy::hwy)

add_subdirectory(${PROJECT_SOURCE_DIR}/reference/proofs ${PROJECT_BINARY_DIR}/reference/proofs)
get_target_property(modules tducb_proofs MODULES)
get_target_property(proved tducb_proofs PROGRAM)
add_test(NAME proofs.audit
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/audit.sh
          ${PROJECT_SOURCE_DIR}/reference/proofs ${PROJECT_BINARY_DIR}/reference/proofs ${modules})

add_library(tducb_prover STATIC symbolic/prover.cpp)
target_include_directories(tducb_prover PUBLIC ${PROJECT_SOURCE_DIR}/tests
  ${PROJECT_SOURCE_DIR}/properties/src ${PROJECT_SOURCE_DIR}/reference/src)
target_link_libraries(tducb_prover PUBLIC tducb::properties)
add_executable(tducb_symbolic symbolic/main.cpp)
target_link_libraries(tducb_symbolic PRIVATE tducb_prover)
set_target_properties(tducb_symbolic PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
foreach(target tducb_prover tducb_symbolic)
  tducb_configure(${target})
  target_compile_options(${target} PRIVATE ${test_level})
endforeach()

include(mutants.cmake)
tducb_test(proofs tducb_prover tducb_command_support)
target_include_directories(test_proofs PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(test_proofs PRIVATE TDUCB_PROVED="${proved}"
  TDUCB_PROOFS="${PROJECT_BINARY_DIR}/reference/proofs")
add_dependencies(test_proofs tducb_proofs tducb_symbolic)
