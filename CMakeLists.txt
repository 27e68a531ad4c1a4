cmake_minimum_required(VERSION 3.20)
file(STRINGS common/walras.h version_line REGEX "define WALRAS_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(walras VERSION ${version} LANGUAGES C)

option(WALRAS_TESTS "Build the unit tests (needs cmocka)" OFF)
option(WALRAS_STRICT "Treat compiler warnings as errors" OFF)
option(WALRAS_LTO "Optimise a release build at link time" ON)
option(WALRAS_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(WALRAS_FUZZ "With WALRAS_SANITIZE and Clang: build the libFuzzer program" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/smooth.cmake)

add_compile_definitions(_GNU_SOURCE)
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/common) # the second for <walras.h>
# A fused multiply-add rounds once where other processors round twice; results must not depend on that.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wconversion -Wshadow)
if(WALRAS_STRICT)
  add_compile_options(-Werror)
endif()
if(WALRAS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
  if(WALRAS_FUZZ)
    # Clang alone objects to the end of an empty list, which is a null pointer plus zero.
    add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize=pointer-overflow)
  endif()
elseif(WALRAS_LTO)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
endif()

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS common/*.c formats/*.c master/*.c workers/*.c
     problems/*.c runner/*.c library/*.c)
add_library(walras_engine STATIC ${engine_sources})
target_link_libraries(walras_engine PUBLIC walras_dependencies walras_unpacking walras_cbc walras_asl)
# The same objects make libwalras. With their names hidden, that costs the program nothing.
set(fit_for_library POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
set_target_properties(walras_engine PROPERTIES ${fit_for_library})

# The engine has the portable kernels; these are the same source for wider instruction sets.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  foreach(kernel IN ITEMS AVX2 AVX512)
    add_library(lanes_${kernel} OBJECT workers/solvers/paths/lane_kernels.c)
    target_compile_definitions(lanes_${kernel} PRIVATE LANES_${kernel})
    set_target_properties(lanes_${kernel} PROPERTIES ${fit_for_library} INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
    target_sources(walras_engine PRIVATE $<TARGET_OBJECTS:lanes_${kernel}>)
  endforeach()
  target_compile_options(lanes_AVX2 PRIVATE -mavx2)
  target_compile_options(lanes_AVX512 PRIVATE -mavx512f)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
file(GLOB page_sources CONFIGURE_DEPENDS cli/report/*)
add_custom_command(OUTPUT page_sources.c DEPENDS ${page_sources} cmake/embed.cmake
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/cli/report -DOUTPUT=page_sources.c
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake VERBATIM)
add_library(walras_commands STATIC ${cli_sources} page_sources.c)
find_package(Threads REQUIRED)
target_link_libraries(walras_commands PUBLIC walras_engine Threads::Threads)
add_executable(walras cli/main.c)
target_link_libraries(walras PRIVATE walras_commands)

include(cmake/library.cmake)
include(cmake/install.cmake)
include(cmake/simulated.cmake)

add_executable(facilities EXCLUDE_FROM_ALL examples/facilities.c)
target_link_libraries(facilities PRIVATE walras_shared MPI::MPI_C m)

add_executable(diet EXCLUDE_FROM_ALL examples/diet.c)
target_link_libraries(diet PRIVATE walras_shared)

add_executable(bench_newton EXCLUDE_FROM_ALL bench/newton.c)
target_link_libraries(bench_newton PRIVATE walras_engine)

add_executable(bench_reading EXCLUDE_FROM_ALL bench/reading.c)
target_link_libraries(bench_reading PRIVATE walras_engine)

add_executable(bench_masters EXCLUDE_FROM_ALL bench/masters.c tests/support/functions.c)
target_link_libraries(bench_masters PRIVATE walras_engine)

file(GLOB knapsack_sources workers/solvers/knapsack/*.c)
add_library(bench_packings MODULE EXCLUDE_FROM_ALL bench/packings.c ${knapsack_sources})
target_link_libraries(bench_packings PRIVATE walras_engine)

add_executable(fuzz_inputs EXCLUDE_FROM_ALL tests/fuzz/inputs.c)
target_link_libraries(fuzz_inputs PRIVATE walras_commands)
target_link_options(fuzz_inputs PRIVATE -fsanitize=fuzzer)

if(WALRAS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
