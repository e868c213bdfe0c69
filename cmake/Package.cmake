# The Debian package. scripts/package configures a portable build and runs CPack on it.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sgn developers")
set(CPACK_PACKAGE_DESCRIPTION "A Fourier collocation solver on PETSc, SLEPc and FFTW: the program sgn, the plotter
sgn-plot, the library libsgn with its header, the Python package sgn, and example cases.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# The shared libraries' packages are read from the binaries; these are the rest.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "mpi-default-bin, python3, python3-matplotlib (>= 3.6), python3-netcdf4, python3-numpy, python3-pil, \
python3-scipy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "petsc-dev, slepc-dev")

if(SGN_NATIVE)
  set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/WarnNative.cmake)
endif()
install(FILES LICENSE TYPE DOC RENAME copyright)
include(CPack)
