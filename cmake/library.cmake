# libwalras, shared and static: the engine without the built-in families. Both show only the names of
# walras.h.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS common/*.c master/*.c workers/dispatch/*.c library/*.c
     workers/solvers/interior/*.c workers/solvers/smooth/*.c)
# These serve jobs and models from files.
list(FILTER library_sources EXCLUDE REGEX "/(ini_file|lock|names|staging|tidy|saddle_run|barrier_run|parking|linear_program|linear_certificate|packed_matrix|formulas|panels|pieces|tape|terms|endings|input_log|event_tree|multiflow)\\.c$")
add_library(walras_objects OBJECT ${library_sources})
target_link_libraries(walras_objects PRIVATE walras_dependencies)
set_target_properties(walras_objects PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden
                                                INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF
                                                EXPORT_COMPILE_COMMANDS OFF)
set(library_needs ${ScaLAPACK_LIBRARY} ${OpenBLAS_LIBRARY} ${MPI_C_LIBRARIES} ${HDF5_C_LIBRARIES}
                  ${xxHash_LIBRARY} ${ZLIB_LIBRARIES} ${factor_libraries} -lm)

add_library(walras_shared SHARED $<TARGET_OBJECTS:walras_objects>)
target_link_libraries(walras_shared PRIVATE ${library_needs})
if(NOT WALRAS_SANITIZE)
  target_link_options(walras_shared PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(walras_shared PROPERTIES EXPORT_NAME walras)
if(NOT SKBUILD) # a wheel cannot hold the links to a versioned file
  set_target_properties(walras_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()

# An archive would show every name that its files share. Linked into one object, they can be hidden.
add_custom_command(OUTPUT walras_whole.o
  COMMAND ${CMAKE_LINKER} -r -o walras_whole.o $<TARGET_OBJECTS:walras_objects>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden walras_whole.o
  DEPENDS walras_objects $<TARGET_OBJECTS:walras_objects> COMMAND_EXPAND_LISTS)
add_library(walras_static STATIC ${PROJECT_BINARY_DIR}/walras_whole.o)
target_link_libraries(walras_static INTERFACE ${library_needs})
set_target_properties(walras_static PROPERTIES EXPORT_NAME static)

if(WALRAS_SANITIZE) # the tests have the same code in the engine
  set_target_properties(walras_objects walras_shared walras_static PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

foreach(library IN ITEMS walras_shared walras_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME walras LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/common>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
