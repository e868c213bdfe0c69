# What `cmake --install` copies. The installed files find each other by relative paths, so any prefix works.
include(CMakePackageConfigHelpers)

set(staging ${PROJECT_BINARY_DIR}/install-files)
set(data_dir ${CMAKE_INSTALL_DATADIR}/sgn)

install(TARGETS sgn)
install(TARGETS sgn_shared EXPORT sgn INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY options examples DESTINATION ${data_dir})
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md CITATION.cff LICENSE TYPE DOC)

# The Python packages, with the way from sgn to the library. Under /usr, sgn.pth shows them to Debian's Python.
install(DIRECTORY python/sgn python/sgn_plot DESTINATION ${data_dir}/python
        FILES_MATCHING PATTERN "*.py" PATTERN py.typed PATTERN __pycache__ EXCLUDE)
set(python_dir ${CMAKE_INSTALL_FULL_DATADIR}/sgn/python)
file(RELATIVE_PATH package_to_lib ${python_dir}/sgn ${CMAKE_INSTALL_FULL_LIBDIR})
file(WRITE ${staging}/library_folder.txt "${package_to_lib}\n")
install(FILES ${staging}/library_folder.txt DESTINATION ${data_dir}/python/sgn)
file(RELATIVE_PATH site_to_python ${CMAKE_INSTALL_PREFIX}/lib/python3/dist-packages ${python_dir})
file(WRITE ${staging}/sgn.pth "${site_to_python}\n")
install(FILES ${staging}/sgn.pth DESTINATION lib/python3/dist-packages)

# sgn-plot
file(RELATIVE_PATH bin_to_python ${CMAKE_INSTALL_FULL_BINDIR} ${python_dir})
file(READ scripts/sgn-plot launcher)
string(REPLACE "packages=../python" "packages='${bin_to_python}'" launcher "${launcher}")
file(WRITE ${staging}/sgn-plot "${launcher}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scripts/sgn-plot)
install(PROGRAMS ${staging}/sgn-plot TYPE BIN)

# find_package(sgn)
install(EXPORT sgn NAMESPACE sgn:: FILE sgnConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sgn)
write_basic_package_version_file(${staging}/sgnConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/sgnConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sgn)

# pkg-config
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM client_include_dirs PREPEND -I OUTPUT_VARIABLE pc_cflags)
list(TRANSFORM client_libraries REPLACE "^(/.*)/lib([^/]+)\\.(so|dylib)$" "-L\\1 -Wl,-rpath,\\1 -l\\2"
     OUTPUT_VARIABLE pc_libs)
list(TRANSFORM pc_libs PREPEND -l REGEX "^[^-/]")
list(JOIN pc_cflags " " pc_cflags)
list(JOIN pc_libs " " pc_libs)
configure_file(cmake/sgn.pc.in ${staging}/sgn.pc @ONLY)
install(FILES ${staging}/sgn.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
