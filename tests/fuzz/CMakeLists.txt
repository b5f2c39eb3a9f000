if(NOT TDUCB_FUZZERS)
  return()
endif()

# One program for each <name>_fuzzer.cpp. CTest gives it a short run from seeds/<name>, or
# from the samples of stored formats.
# For coverage, compile the whole project with -fsanitize=fuzzer-no-link.
file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source ${fuzzers})
  cmake_path(GET source STEM target)
  string(REPLACE _fuzzer "" name ${target})
  add_executable(${target} ${source})
  tducb_configure(${target})
  target_compile_options(${target} PRIVATE -fsanitize=fuzzer)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${target} PRIVATE tducb_cli)
  if(name STREQUAL document)
    file(GLOB seeds CONFIGURE_DEPENDS ../formats/*.json ${PROJECT_SOURCE_DIR}/docs/examples/*.json)
  else()
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  endif()
  list(JOIN seeds , seeds)
  add_test(NAME fuzz.${name}
    COMMAND ${target} -seed=1 -runs=5000 -timeout=60 -seed_inputs=${seeds})
endforeach()
