# Builds the unit tests, and gives ctest one test for each file of tests/. test_unit.py runs the unit tests, on 1, 2
# and 3 ranks.
enable_testing()

if(CMOCKA_FOUND)
  file(GLOB unit_tests CONFIGURE_DEPENDS tests/unit/test_*.c)
  foreach(source IN LISTS unit_tests)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE sgn_static PkgConfig::CMOCKA)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY tests)
  endforeach()
endif()

file(GLOB test_files CONFIGURE_DEPENDS tests/test_*.py)
foreach(file IN LISTS test_files)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/scripts/pytest ${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT SGN_BUILD=${PROJECT_BINARY_DIR})
endforeach()
