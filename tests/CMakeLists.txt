find_library(cmocka_LIBRARY cmocka REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC walras_linked ${cmocka_LIBRARY})

# It replaces the allocator, so it is a program of its own.
add_executable(test_allocation library/test_allocation.c)
target_link_libraries(test_allocation PRIVATE test_support)
target_link_options(test_allocation PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=free)
add_test(NAME test_allocation COMMAND test_allocation)

# The rest share one, since each link copies the whole engine: unit_tests NAME runs a file.
file(GLOB test_sources CONFIGURE_DEPENDS */test_*.c)
list(FILTER test_sources EXCLUDE REGEX "test_allocation")
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS main=${name})
  string(APPEND calls "    int ${name}(void);\n    if (!strcmp(argv[argc - 1], \"${name}\"))\n        return ${name}();\n")
  add_test(NAME ${name} COMMAND unit_tests ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
file(CONFIGURE OUTPUT unit_tests.c
     CONTENT "#include <string.h>\nint main(int argc, char **argv)\n{\n${calls}    return 2;\n}\n")
add_executable(unit_tests ${test_sources} ${CMAKE_CURRENT_BINARY_DIR}/unit_tests.c)
target_link_libraries(unit_tests PRIVATE test_support)

# The same test, and the same answers, on several numbers of ranks.
function(walras_test_on_ranks name)
  foreach(ranks IN LISTS ARGN)
    add_test(NAME ${name}_on_${ranks}
             COMMAND ${MPIEXEC_EXECUTABLE} --oversubscribe -np ${ranks} $<TARGET_FILE:unit_tests> ${name})
    set_tests_properties(${name}_on_${ranks} PROPERTIES TIMEOUT 300 RESOURCE_LOCK mpi ENVIRONMENT
      "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;ASAN_OPTIONS=detect_leaks=0")
  endforeach()
endfunction()

walras_test_on_ranks(test_ranks 2 3 5 7)
walras_test_on_ranks(test_team_algebra 1 2 3 4 6)
walras_test_on_ranks(test_communicators 2 5)
set_tests_properties(test_communicators PROPERTIES DISABLED ON) # it needs a launcher
