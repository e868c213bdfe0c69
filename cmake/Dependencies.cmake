# Finds the libraries. PETSC_DIR, PETSC_ARCH and SLEPC_DIR, from -D or the environment, choose a user's own PETSc and
# SLEPc. Sets client_include_dirs and client_libraries: what a program that includes sgn.h needs besides libsgn.
include(CheckSymbolExists)
find_package(PkgConfig REQUIRED)

set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "PETSc's folder; empty for the system's")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "PETSc's configuration; empty for one installed with --prefix")
set(SLEPC_DIR "$ENV{SLEPC_DIR}" CACHE PATH "SLEPc's folder; empty for the system's, or the one that PETSc installed")

# CMake remembers what it found, and would quietly keep the old libraries.
set(choice "${PETSC_DIR}|${PETSC_ARCH}|${SLEPC_DIR}")
if(DEFINED SGN_PETSC_CHOICE AND NOT SGN_PETSC_CHOICE STREQUAL choice)
  message(FATAL_ERROR "PETSC_DIR, PETSC_ARCH or SLEPC_DIR has changed; configure in an empty build folder.")
endif()

# Puts the package that the variable names first on pkg-config's path.
function(prefer_package variable module)
  if(NOT ${variable})
    return()
  endif()
  foreach(folder "${${variable}}/${PETSC_ARCH}/lib/pkgconfig" "${${variable}}/lib/pkgconfig")
    if(EXISTS "${folder}/${module}.pc")
      set(ENV{PKG_CONFIG_PATH} "${folder}:$ENV{PKG_CONFIG_PATH}")
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "${variable} is ${${variable}}, which has no lib/pkgconfig/${module}.pc (PETSC_ARCH is "
                      "'${PETSC_ARCH}'). Correct them, or unset them for the system's libraries.")
endfunction()

prefer_package(PETSC_DIR petsc)
prefer_package(SLEPC_DIR slepc)
set(SGN_PETSC_CHOICE "${choice}" CACHE INTERNAL "")
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET petsc>=3.18)
pkg_check_modules(SLEPC REQUIRED IMPORTED_TARGET slepc>=3.18)

set(CMAKE_REQUIRED_INCLUDES ${PETSC_INCLUDE_DIRS})
check_symbol_exists(PETSC_USE_COMPLEX petscconf.h SGN_PETSC_IS_COMPLEX)
check_symbol_exists(PETSC_USE_REAL_DOUBLE petscconf.h SGN_PETSC_IS_DOUBLE)
unset(CMAKE_REQUIRED_INCLUDES)
if(SGN_PETSC_IS_COMPLEX)
  message(FATAL_ERROR "The PETSc in ${PETSC_PREFIX} has complex scalars. Point PETSC_DIR and PETSC_ARCH at one "
                      "configured --with-scalar-type=real.")
elseif(NOT SGN_PETSC_IS_DOUBLE)
  message(FATAL_ERROR "The PETSc in ${PETSC_PREFIX} is not in double precision. Point PETSC_DIR and PETSC_ARCH at "
                      "one configured --with-precision=double.")
endif()

string(REGEX MATCH "^[0-9]+\\.[0-9]+" petsc_release "${PETSC_VERSION}")
string(REGEX MATCH "^[0-9]+\\.[0-9]+" slepc_release "${SLEPC_VERSION}")
if(NOT petsc_release VERSION_EQUAL slepc_release)
  message(FATAL_ERROR "SLEPc ${SLEPC_VERSION} does not go with PETSc ${PETSC_VERSION}. Point SLEPC_DIR at the SLEPc "
                      "that was built on this PETSc.")
endif()

if(PETSC_DIR AND EXISTS "${SLEPC_INCLUDEDIR}/slepcconf.h")
  file(STRINGS "${SLEPC_INCLUDEDIR}/slepcconf.h" slepc_base REGEX "define SLEPC_PETSC_DIR ")
  string(REGEX REPLACE ".*\"(.*)\"" "\\1" slepc_base "${slepc_base}")
  file(REAL_PATH "${slepc_base}" slepc_base)
  file(REAL_PATH "${PETSC_DIR}" petsc_base)
  if(NOT slepc_base STREQUAL petsc_base)
    message(WARNING "SLEPc was built on the PETSc in ${slepc_base}, not on ${PETSC_DIR}. Check SLEPC_DIR.")
  endif()
endif()

# PETSc's flags leave out MPI, and it must be the MPI that PETSc was built with.
pkg_get_variable(petsc_compiler petsc ccompiler)
if(NOT MPI_C_COMPILER AND petsc_compiler MATCHES "/mpi[^/]*$" AND EXISTS "${petsc_compiler}")
  set(MPI_C_COMPILER "${petsc_compiler}" CACHE FILEPATH "MPI's compiler wrapper")
endif()
find_package(MPI REQUIRED COMPONENTS C)

# The source calls LAPACK through PETSc's header, so it links the one that PETSc names, if it names one.
set(lapack_libraries ${PETSC_STATIC_LIBRARIES})
list(FILTER lapack_libraries INCLUDE REGEX "^(f|f2c|open|flexi)?(lapack|blas)$")
if(lapack_libraries)
  add_library(LAPACK::LAPACK INTERFACE IMPORTED)
  target_link_directories(LAPACK::LAPACK INTERFACE ${PETSC_STATIC_LIBRARY_DIRS})
  target_link_libraries(LAPACK::LAPACK INTERFACE ${lapack_libraries})
else()
  find_package(LAPACK REQUIRED)
endif()

pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
find_library(FFTW_MPI_LIBRARY fftw3_mpi HINTS ${FFTW_LIBDIR} REQUIRED)
pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)

# Full paths, so that a client gets the very PETSc and MPI that libsgn was built with.
set(client_include_dirs ${PETSC_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
set(client_libraries ${PETSC_LINK_LIBRARIES} ${MPI_C_LIBRARIES} m)
