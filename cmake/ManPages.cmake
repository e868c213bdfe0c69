# The man pages, made from the programs' help. They are optional, because the library and sgn need no Python.
find_package(Python3 3.9 COMPONENTS Interpreter QUIET)
if(NOT Python3_FOUND)
  message(WARNING "Python 3.9 or later was not found, so there will be no man pages")
  add_custom_target(man)
  return()
endif()

set(man_dir ${PROJECT_BINARY_DIR}/man/man1)
set(man_script ${PROJECT_SOURCE_DIR}/scripts/man_page.py)
add_custom_command(OUTPUT ${man_dir}/sgn.1
                   COMMAND Python3::Interpreter ${man_script} $<TARGET_FILE:sgn> ${PROJECT_VERSION} ${man_dir}
                   DEPENDS sgn ${man_script} VERBATIM)
add_custom_command(OUTPUT ${man_dir}/sgn-plot.1
                   COMMAND Python3::Interpreter ${man_script} ${PROJECT_BINARY_DIR}/sgn-plot ${PROJECT_VERSION} ${man_dir}
                   DEPENDS python/sgn_plot/cli.py python/sgn_plot/views.py ${man_script} VERBATIM)
add_custom_target(man ALL DEPENDS ${man_dir}/sgn.1 ${man_dir}/sgn-plot.1)
install(FILES ${man_dir}/sgn.1 ${man_dir}/sgn-plot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
