kith_require(Catch2 catch2 KITH_BUILD_TESTS)
include(Catch)

# Optimising the tests fully would take longer than running them does. A cross build is there to
# show what another processor's optimiser does, such as fusing a multiplication and an addition.
if(NOT CMAKE_CROSSCOMPILING)
  string(REPLACE "-O3" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

# Catch2's own main is built for the system's processor and C++ library.
if(TARGET Catch2::Catch2WithMain AND NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "stdlib")
  add_library(kith_test_main INTERFACE)
  target_link_libraries(kith_test_main INTERFACE Catch2::Catch2WithMain)
else()
  add_library(kith_test_main OBJECT main.cpp)
  target_link_libraries(kith_test_main PUBLIC Catch2::Catch2 kith::kith)
  target_compile_options(kith_test_main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endif()

# One program from every file in the given folders. A folder compiles as one unit, because its files
# share their templates; configure with -DKITH_TEST_UNITY=OFF for quick rebuilds of one file.
option(KITH_TEST_UNITY "Compile each test program as one unit" ON)
function(kith_add_tests target)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  kith_add_program(${target} ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KITH_TEST_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${target} PRIVATE .)
  target_compile_definitions(${target} PRIVATE
    KITH_DATA_DIR="${PROJECT_SOURCE_DIR}/data" KITH_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE kith_test_main)
  if(WIN32) # where Catch2 lists its tests with line ends that its CMake script keeps
    add_test(NAME ${target} COMMAND ${target})
  elseif(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    catch_discover_tests(${target} PROPERTIES TIMEOUT 300 LABELS ${target})
  endif()
endfunction()

add_library(kith_test_graphs OBJECT support/graphs.cpp)
kith_configure(kith_test_graphs)
target_compile_definitions(kith_test_graphs PRIVATE KITH_DATA_DIR="${PROJECT_SOURCE_DIR}/data")
target_compile_options(kith_test_graphs PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(kith_test_graphs PUBLIC kith::compiled)

# Threads on tiny tasks, arbitrary inputs and failed allocations. The sanitizers have an operator
# new of their own, so the last are left to the plain build. These change the team's macros, so they
# are built from the headers alone.
if(KITH_TEST_STRESS)
  find_package(ZLIB REQUIRED)
  find_package(pugixml REQUIRED)
  kith_add_tests(kith_stress_tests stress)
  target_compile_definitions(kith_stress_tests PRIVATE KITH_DETAIL_TINY_TASKS)
  target_compile_options(kith_stress_tests PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/stress/task_order.hpp)
  target_sources(kith_stress_tests PRIVATE support/graphs.cpp)
  target_link_libraries(kith_stress_tests PRIVATE ZLIB::ZLIB pugixml::pugixml)
  if(CMAKE_CXX_FLAGS MATCHES "sanitize")
    set_source_files_properties(stress/allocation_test.cpp PROPERTIES HEADER_FILE_ONLY ON)
  endif()
endif()

kith_require(Boost libboost-graph-dev KITH_BUILD_TESTS)
kith_require(Eigen3 libeigen3-dev KITH_BUILD_TESTS)
kith_add_tests(kith_core_tests detail graph community analysis metrics describe generate)
target_link_libraries(kith_core_tests PRIVATE kith_test_graphs Boost::headers Eigen3::Eigen)
# Boost before 1.80 otherwise uses std::unary_function, which libc++ has removed.
target_compile_definitions(kith_core_tests PRIVATE BOOST_NO_CXX98_FUNCTION_BASE=)

kith_add_tests(kith_detect_tests engine detect methods trials)
target_link_libraries(kith_detect_tests PRIVATE kith_test_graphs)

# The readers and the command need libraries that the core does not.
if(KITH_BUILD_CLI OR KITH_TEST_READERS)
  find_package(ZLIB REQUIRED)
  find_package(pugixml REQUIRED)
  kith_add_tests(kith_io_tests io)
  target_link_libraries(kith_io_tests PRIVATE kith::compiled ZLIB::ZLIB pugixml::pugixml)
endif()
if(KITH_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(KITH_BUILD_MPI)
  # One host, through shared memory, with more ranks than it may have cores.
  set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_odls_base_sigkill_timeout=0)
  add_subdirectory(distributed)
endif()
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(compile)
elseif(WIN32)
  add_subdirectory(platforms)
endif()
