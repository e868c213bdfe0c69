# Builds the examples against an installed sgn: cmake -S . -B build -DCMAKE_PREFIX_PATH=<sgn's prefix>
cmake_minimum_required(VERSION 3.20)
project(sgn_examples LANGUAGES C)

if(NOT TARGET sgn::sgn)
  find_package(sgn 1.0 REQUIRED)
endif()

add_executable(shoaling shoaling.c)
target_link_libraries(shoaling PRIVATE sgn::sgn)

# sgn::sgn brings PETSc and MPI. This one calls SLEPc too.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SLEPC REQUIRED IMPORTED_TARGET slepc)
add_executable(operators operators.c)
target_link_libraries(operators PRIVATE sgn::sgn PkgConfig::SLEPC)
