# The module that reads rasters and coordinate systems through GDAL. src/io/gdal_load.c loads it when a file needs it,
# from a folder beside the library, or from the same folder as seen from the program.
option(SGN_GDAL "Build the GDAL module, if GDAL is found" ON)

set(module_dir sgn-modules)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_property(SOURCE src/io/gdal_load.c APPEND PROPERTY COMPILE_DEFINITIONS
             _GNU_SOURCE SGN_MODULE="${module_dir}/gdal.so" SGN_BIN_TO_LIB="${bin_to_lib}")
target_link_libraries(sgn_objects PUBLIC ${CMAKE_DL_LIBS})

if(SGN_GDAL)
  pkg_check_modules(GDAL IMPORTED_TARGET gdal>=3.4)
endif()
if(NOT SGN_GDAL OR NOT GDAL_FOUND)
  message(STATUS "Building without GDAL. For GeoTIFF and map projections, install libgdal-dev and build again.")
  file(REMOVE ${PROJECT_BINARY_DIR}/${module_dir}/gdal.so)
  return()
endif()

file(GLOB module_sources CONFIGURE_DEPENDS src/gdal/*.c)
add_library(sgn_gdal MODULE ${module_sources})
set_target_properties(sgn_gdal PROPERTIES PREFIX "" OUTPUT_NAME gdal SUFFIX .so C_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${module_dir} BUILD_WITH_INSTALL_RPATH ON)
target_include_directories(sgn_gdal PRIVATE src)
target_compile_definitions(sgn_gdal PRIVATE _GNU_SOURCE SGN_VERSION="${PROJECT_VERSION}")
target_compile_options(sgn_gdal PRIVATE ${strict_flags})
target_link_libraries(sgn_gdal PRIVATE PkgConfig::GDAL ${CMAKE_DL_LIBS} m)
add_dependencies(sgn sgn_gdal)
add_dependencies(sgn_shared sgn_gdal)
install(TARGETS sgn_gdal LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/${module_dir})
