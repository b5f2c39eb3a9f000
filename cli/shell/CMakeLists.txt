# The manual page and the bash completion, written from the command's option tables.
add_executable(tducb_describe main.cpp completion.cpp manual_page.cpp)
tducb_configure(tducb_describe)
tducb_compile_together(tducb_describe)
tducb_optimize_less(tducb_describe -O0) # Every first `./run` compiles it.
target_link_libraries(tducb_describe PRIVATE tducb_cli)

set(page ${PROJECT_BINARY_DIR}/tducb.1)
set(completion ${PROJECT_BINARY_DIR}/tducb.bash)
add_custom_command(OUTPUT ${page} ${page}.gz ${completion}
  COMMAND tducb_describe manual-page > ${page}
  COMMAND gzip --best --no-name --keep --force ${page}
  COMMAND tducb_describe completion > ${completion}
  COMMAND ${CMAKE_COMMAND} -E cat ${CMAKE_CURRENT_SOURCE_DIR}/complete.bash >> ${completion}
  DEPENDS tducb_describe complete.bash)
add_custom_target(tducb_shell_files DEPENDS ${page} ${completion})
add_dependencies(tducb tducb_shell_files) # So that whatever `./run` has built can be installed.

install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
  RENAME tducb)
