# The program for a simulated cluster; see bench/simulated.py. Only the file that calls MPI is compiled
# against SimGrid's, and it comes before the engine's own.
find_program(SMPICC smpicc)
find_library(SimGrid_LIBRARY simgrid)
if(SMPICC AND SimGrid_LIBRARY)
  add_custom_command(OUTPUT simulated_comm.o DEPENDS common/comm/comm.c common/comm/comm.h
    COMMAND ${SMPICC} -O2 -D_GNU_SOURCE -DSMPI_NO_OVERRIDE_MALLOC -I${PROJECT_SOURCE_DIR}
            -c ${PROJECT_SOURCE_DIR}/common/comm/comm.c -o simulated_comm.o VERBATIM)
  add_library(walras_simulated MODULE EXCLUDE_FROM_ALL cli/main.c bench/simulated.c ${cli_sources}
              page_sources.c simulated_comm.o)
  target_link_libraries(walras_simulated PRIVATE ${SimGrid_LIBRARY} walras_engine)
  target_link_options(walras_simulated PRIVATE
    LINKER:-Bsymbolic,--wrap=clock_gettime,--wrap=pthread_create,--wrap=pthread_detach)
endif()
