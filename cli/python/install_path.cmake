# `cmake --install` runs this. It puts tducb.pth wherever a Python looks for modules under the
# prefix, as one does under ~/.local, /usr/local or a virtual environment.
function(tducb_install_python_path)
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" REALPATH)
  set(modules "${prefix}/lib/python3/dist-packages")
  set(list_sites [[
import os, site
sites = site.getsitepackages() + [site.getusersitepackages()] * bool(site.ENABLE_USER_SITE)
print(*map(os.path.realpath, sites), sep=";", end="")]])

  set(is_found FALSE)
  foreach(python "${prefix}/bin/python3" python3 /usr/bin/python3)
    execute_process(COMMAND "${python}" -c "${list_sites}" OUTPUT_VARIABLE sites ERROR_QUIET)
    foreach(site IN LISTS sites)
      get_filename_component(root "${site}/../../.." ABSOLUTE)
      if(root STREQUAL prefix)
        if(NOT site STREQUAL modules)
          file(INSTALL "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/tducb.pth" DESTINATION "${site}")
        endif()
        set(is_found TRUE)
        break()
      endif()
    endforeach()
  endforeach()

  if(NOT is_found)
    message(STATUS "No Python looks under this prefix. To use the module: "
                   "export PYTHONPATH=\"${modules}\"")
  endif()
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()

tducb_install_python_path()
