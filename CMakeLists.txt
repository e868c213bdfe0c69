cmake_minimum_required(VERSION 3.20)
project(sgn VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Serre-Green-Naghdi water waves over a variable bed, in 1D and 2D")

option(SGN_NATIVE "Use every vector instruction of the building machine; OFF gives portable binaries" ON)
option(SGN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SGN_WERROR "Treat warnings in the library and the program as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON CACHE BOOL "Installed binaries keep the folders of their libraries")

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Flags.cmake)

# The sources are compiled once. The program and the unit tests use internal functions, so they link the archive;
# the shared library exports only what include/sgn.h declares.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli|gdal)/[^/]*$")

add_library(sgn_objects OBJECT ${library_sources})
set_target_properties(sgn_objects PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(sgn_objects PUBLIC include src)
target_compile_definitions(sgn_objects PUBLIC SGN_VERSION="${PROJECT_VERSION}")
target_compile_options(sgn_objects PRIVATE ${strict_flags})
target_link_libraries(sgn_objects PUBLIC PkgConfig::SLEPC PkgConfig::PETSC ${FFTW_MPI_LIBRARY} PkgConfig::FFTW
                      PkgConfig::NETCDF PkgConfig::YAML PkgConfig::ZLIB LAPACK::LAPACK MPI::MPI_C m)

add_library(sgn_static STATIC)
target_link_libraries(sgn_static PUBLIC sgn_objects)

add_library(sgn_shared SHARED)
add_library(sgn::sgn ALIAS sgn_shared)
set_target_properties(sgn_shared PROPERTIES OUTPUT_NAME sgn EXPORT_NAME sgn VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(sgn_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(sgn_shared SYSTEM INTERFACE ${client_include_dirs})
target_link_libraries(sgn_shared PRIVATE sgn_objects INTERFACE ${client_libraries})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Hidden visibility alone leaves the linker's own symbols exported.
  target_link_options(sgn_shared PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()

add_executable(sgn ${program_sources})
target_compile_options(sgn PRIVATE ${strict_flags})
# If PETSc brings Trilinos, most symbols that the loader looks up are in its libraries. Naming it first moves them
# ahead in the loader's search, which takes about 4% off a short run.
if(trilinos_ml IN_LIST PETSC_STATIC_LIBRARIES AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  find_library(TRILINOS_ML_LIBRARY trilinos_ml HINTS ${PETSC_STATIC_LIBRARY_DIRS})
endif()
if(TRILINOS_ML_LIBRARY)
  target_link_libraries(sgn PRIVATE -Wl,--push-state,--no-as-needed ${TRILINOS_ML_LIBRARY} -Wl,--pop-state)
endif()
target_link_libraries(sgn PRIVATE sgn_static)
# CMake would pad the search path with an empty entry, which makes the loader look in the working folder.
set_target_properties(sgn sgn_shared PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts/sgn-plot ${PROJECT_BINARY_DIR}/sgn-plot SYMBOLIC)

include(cmake/Gdal.cmake)
add_subdirectory(examples)

include(cmake/Tests.cmake)
include(cmake/Install.cmake)
include(cmake/ManPages.cmake)
include(cmake/Package.cmake)
