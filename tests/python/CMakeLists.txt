file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module ${modules})
  cmake_path(GET module STEM name)
  add_test(NAME python.${name} COMMAND ${TDUCB_PYTHON} -B -m pytest -q -p no:cacheprovider ${module})
  set_tests_properties(python.${name} PROPERTIES TIMEOUT 900 COST 30 ENVIRONMENT_MODIFICATION
    "PATH=path_list_prepend:${PROJECT_BINARY_DIR};PYTHONPATH=set:${PROJECT_SOURCE_DIR}/cli/python:${PROJECT_SOURCE_DIR}/docs/examples/markets")
endforeach()

# These hardly use the command, so a sanitizer would find nothing new in them.
set(python_only copies display failures host installing main options results signature)
list(TRANSFORM python_only PREPEND python.test_)
set_tests_properties(${python_only} PROPERTIES LABELS python-only)
