cmake_minimum_required(VERSION 3.21)

file(STRINGS include/kith/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" kith_version "${version_line}")
project(kith VERSION ${kith_version} DESCRIPTION "Finds communities in networks" LANGUAGES CXX)

# A project that takes kith in gets the headers and nothing else.
option(KITH_BUILD_CLI "Build the kith command" ${PROJECT_IS_TOP_LEVEL})
option(KITH_BUILD_COMPILED "Build and install kith::compiled" ${KITH_BUILD_CLI})
option(KITH_BUILD_MPI "Build the kith-mpi command too" OFF)
option(KITH_BUILD_EXAMPLES "Build the examples" OFF)
option(KITH_BUILD_TESTS "Build the tests" OFF)
option(KITH_BUILD_BENCH "Build the benchmarks" OFF)
option(KITH_INSTALL "Add install and package rules" ${PROJECT_IS_TOP_LEVEL})
option(KITH_OPENMP "Give kith::kith OpenMP where the compiler has it" ON)
option(KITH_WERROR "Make warnings in kith's own programs errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
add_library(kith INTERFACE)
add_library(kith::kith ALIAS kith)
target_compile_features(kith INTERFACE cxx_std_20)
target_include_directories(kith INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(KITH_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
endif()
if(KITH_OPENMP AND OpenMP_CXX_FOUND)
  target_link_libraries(kith INTERFACE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
else()
  find_package(Threads QUIET)
  target_link_libraries(kith INTERFACE "$<BUILD_INTERFACE:${CMAKE_THREAD_LIBS_INIT}>")
endif()

include(cmake/programs.cmake)

# The same library with its functions compiled once. It is built only for a target that links it.
add_library(kith_compiled STATIC src/methods.cpp src/data.cpp)
add_library(kith::compiled ALIAS kith_compiled)
kith_configure(kith_compiled)
target_link_libraries(kith_compiled PUBLIC kith::kith)
target_compile_definitions(kith_compiled PUBLIC KITH_COMPILED)
set_target_properties(kith_compiled PROPERTIES
  EXPORT_NAME compiled OUTPUT_NAME kith POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
if(NOT KITH_BUILD_COMPILED)
  set_target_properties(kith_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
# -O2 with the vectoriser builds much sooner than -O3, and runs as fast.
target_compile_options(kith_compiled PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>"
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

if(KITH_BUILD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  kith_require(MPI libopenmpi-dev KITH_BUILD_MPI)
endif()
if(KITH_BUILD_CLI)
  add_subdirectory(report)
  add_subdirectory(cli)
endif()
if(KITH_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(KITH_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(KITH_BUILD_BENCH)
  add_subdirectory(bench)
endif()
if(KITH_INSTALL)
  include(cmake/install.cmake)
endif()
