# libwalras, shared and static. Both show only the names of the public headers.
set(library_needs ${MPI_C_LIBRARIES} ${HDF5_C_LIBRARIES} ${ZLIB_LIBRARIES})
foreach(needs IN ITEMS walras_dependencies walras_unpacking walras_cbc walras_asl)
  get_target_property(libraries ${needs} INTERFACE_LINK_LIBRARIES)
  list(FILTER libraries INCLUDE REGEX "^/")
  list(APPEND library_needs ${libraries})
endforeach()
list(REMOVE_DUPLICATES library_needs)
list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE loader)
list(APPEND library_needs ${loader} -lpthread -lm)

# The engine as one object of machine code, so that it is optimised at link time once for all its users.
if(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE AND CMAKE_BUILD_TYPE STREQUAL Release)
  set(whole_options ${CMAKE_C_COMPILE_OPTIONS_IPO} -O3 -fPIC)
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    list(APPEND whole_options -flinker-output=nolto-rel)
  endif()
endif()
add_custom_command(OUTPUT walras_whole.o walras_hidden.o
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib ${whole_options} -o walras_whole.o
          -Wl,--whole-archive $<TARGET_FILE:walras_engine> -Wl,--no-whole-archive
  # An archive would show every name that its files share, and GCC does not hide those with clones.
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=walras_* walras_whole.o walras_hidden.o
  DEPENDS walras_engine COMMAND_EXPAND_LISTS VERBATIM)
add_custom_target(walras_whole DEPENDS walras_whole.o walras_hidden.o)

add_library(walras_linked STATIC EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/walras_whole.o) # for the tests
set_target_properties(walras_linked PROPERTIES LINKER_LANGUAGE C)
target_link_libraries(walras_linked PUBLIC walras_dependencies walras_unpacking walras_cbc walras_asl)
add_dependencies(walras_linked walras_whole)

add_library(walras_shared SHARED ${PROJECT_BINARY_DIR}/walras_hidden.o)
target_link_libraries(walras_shared PRIVATE ${library_needs})
if(NOT WALRAS_SANITIZE)
  target_link_options(walras_shared PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(walras_shared PROPERTIES EXPORT_NAME walras)
if(NOT SKBUILD) # a wheel cannot hold the links to a versioned file
  set_target_properties(walras_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()

add_library(walras_static STATIC ${PROJECT_BINARY_DIR}/walras_hidden.o)
target_link_libraries(walras_static INTERFACE ${library_needs})
set_target_properties(walras_static PROPERTIES EXPORT_NAME static)

if(WALRAS_SANITIZE) # the tests have the same code in the engine
  set_target_properties(walras_shared walras_static PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

foreach(library IN ITEMS walras_shared walras_static)
  add_dependencies(${library} walras_whole)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME walras LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/common>
                                                  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# The Python package as links, so that it runs from the build with PYTHONPATH=build/python.
set(package ${PROJECT_BINARY_DIR}/python/walras)
file(GLOB python_sources CONFIGURE_DEPENDS python/walras/*.py)
file(MAKE_DIRECTORY ${package}/bin ${package}/lib)
foreach(source IN LISTS python_sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ../../../walras ${package}/bin/walras SYMBOLIC)
file(CREATE_LINK ../../../libwalras.so ${package}/lib/libwalras.so SYMBOLIC)
