# Finds the libraries, from Debian's packages or from cluster modules (through CMAKE_PREFIX_PATH),
# and gathers them in the target walras_dependencies.
add_library(walras_dependencies INTERFACE)

# walras_require(NAME HEADER LIBRARY...) finds a library that ships no CMake package.
function(walras_require name header)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES openblas REQUIRED)
  find_library(${name}_LIBRARY NAMES ${ARGN} REQUIRED)
  target_include_directories(walras_dependencies SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(walras_dependencies INTERFACE ${${name}_LIBRARY})
endfunction()

find_package(MPI REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
target_link_libraries(walras_dependencies INTERFACE MPI::MPI_C hdf5::hdf5 ZLIB::ZLIB m)

find_library(ScaLAPACK_LIBRARY NAMES scalapack-openmpi scalapack REQUIRED)
target_link_libraries(walras_dependencies INTERFACE ${ScaLAPACK_LIBRARY})
walras_require(OpenBLAS cblas.h openblas)
walras_require(METIS metis.h metis)
walras_require(Jansson jansson.h jansson)
walras_require(inih ini.h inih)
walras_require(xxHash xxhash.h xxhash)

# Debian's inih lets a program raise the limit of 200 bytes on a line.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${inih_INCLUDE_DIR})
set(CMAKE_REQUIRED_LIBRARIES ${inih_LIBRARY})
check_symbol_exists(ini_max_line ini.h INIH_HAS_MAX_LINE)
if(INIH_HAS_MAX_LINE)
  target_compile_definitions(walras_dependencies INTERFACE INIH_HAS_MAX_LINE)
endif()

# LZF and Zstandard are optional, for OMX files. Other compressions are plugins that HDF5 loads at need.
foreach(name IN ITEMS lzf zstd)
  find_path(${name}_INCLUDE_DIR ${name}.h PATH_SUFFIXES lib${name})
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    string(TOUPPER WALRAS_HAS_${name} found)
    set_property(SOURCE formats/omx/hdf5_foreign.c APPEND PROPERTY COMPILE_DEFINITIONS ${found})
    set_property(SOURCE formats/omx/hdf5_foreign.c APPEND PROPERTY INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
    target_link_libraries(walras_dependencies INTERFACE ${${name}_LIBRARY})
  endif()
endforeach()

# Zstandard, bzip2 and xz are optional, for compressed inputs; see common/io/unpack.c.
add_library(walras_unpacking INTERFACE)
set(unpackers zstd bz2 lzma)
set(unpacker_headers zstd.h bzlib.h lzma.h)
foreach(name header IN ZIP_LISTS unpackers unpacker_headers)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    string(TOUPPER WALRAS_HAS_${name} found)
    set_property(SOURCE common/io/unpack.c APPEND PROPERTY COMPILE_DEFINITIONS ${found})
    set_property(SOURCE common/io/unpack.c APPEND PROPERTY INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
    target_link_libraries(walras_unpacking INTERFACE ${${name}_LIBRARY})
  endif()
endforeach()

# Clp and Cbc are optional; see workers/solvers/linear/linear.c.
option(WALRAS_CBC "Use Clp and Cbc where they are found" ON)
if(WALRAS_CBC)
  find_path(Cbc_INCLUDE_DIR Cbc_C_Interface.h PATH_SUFFIXES coin coin-or cbc/coin)
  find_path(Clp_INCLUDE_DIR Clp_C_Interface.h PATH_SUFFIXES coin coin-or clp/coin)
  find_path(CoinUtils_INCLUDE_DIR Coin_C_defines.h PATH_SUFFIXES coin coin-or coinutils/coin)
  find_library(Cbc_LIBRARY CbcSolver)
  find_library(Clp_LIBRARY Clp)
endif()
add_library(walras_cbc INTERFACE)
if(WALRAS_CBC AND Cbc_INCLUDE_DIR AND Clp_INCLUDE_DIR AND CoinUtils_INCLUDE_DIR AND Cbc_LIBRARY AND Clp_LIBRARY)
  target_compile_definitions(walras_cbc INTERFACE WALRAS_HAS_CBC)
  target_include_directories(walras_cbc SYSTEM INTERFACE ${Cbc_INCLUDE_DIR} ${Clp_INCLUDE_DIR}
                                                         ${CoinUtils_INCLUDE_DIR})
  target_link_libraries(walras_cbc INTERFACE ${Cbc_LIBRARY} ${Clp_LIBRARY})
else()
  message(NOTICE "Building without Clp and Cbc: the commands stochastic and blocks will not run.")
endif()

# MUMPS is optional, and is loaded only when it is used; see workers/barrier/by_mumps.c. It must be
# the parallel build: the sequential one has stand-ins for MPI's own names.
option(WALRAS_MUMPS "Use MUMPS where it is found" ON)
find_path(MUMPS_INCLUDE_DIR dmumps_c.h)
find_library(MUMPS_LIBRARY dmumps)
if(WALRAS_MUMPS AND MUMPS_INCLUDE_DIR AND MUMPS_LIBRARY MATCHES "\\${CMAKE_SHARED_LIBRARY_SUFFIX}$")
  file(REAL_PATH ${MUMPS_LIBRARY} mumps_file)
  set_source_files_properties(workers/barrier/by_mumps.c PROPERTIES INCLUDE_DIRECTORIES ${MUMPS_INCLUDE_DIR}
                              COMPILE_DEFINITIONS WALRAS_MUMPS_LIBRARY="${mumps_file}")
  target_link_libraries(walras_dependencies INTERFACE ${CMAKE_DL_LIBS})
endif()
