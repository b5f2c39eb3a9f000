# Debian's own, which has NumPy and PyTest from `run`.
find_program(TDUCB_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module ${modules})
  cmake_path(GET module STEM name)
  add_test(NAME python.${name} COMMAND ${TDUCB_PYTHON} -B -m pytest -q -p no:cacheprovider ${module})
  set_tests_properties(python.${name} PROPERTIES TIMEOUT 900 COST 30 ENVIRONMENT_MODIFICATION
    "PATH=path_list_prepend:${PROJECT_BINARY_DIR};PYTHONPATH=set:${PROJECT_SOURCE_DIR}/cli/python:${PROJECT_SOURCE_DIR}/docs/examples/markets")
endforeach()
