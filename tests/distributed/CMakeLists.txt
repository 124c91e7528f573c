# One host, through shared memory, with more ranks than it may have cores.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_odls_base_sigkill_timeout=0)

kith_add_program(kith_mpi_tests split_test.cpp)
target_compile_options(kith_mpi_tests PRIVATE -O0)
target_include_directories(kith_mpi_tests PRIVATE ..)
target_link_libraries(kith_mpi_tests PRIVATE kith_test_main kith_test_graphs MPI::MPI_CXX)
foreach(ranks 1 2 3 7)
  add_test(NAME "mpi: the library on ${ranks}"
           COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:kith_mpi_tests>)
  set_tests_properties("mpi: the library on ${ranks}" PROPERTIES
    ENVIRONMENT "${environment}" PROCESSORS ${ranks} TIMEOUT 600)
endforeach()

kith_require(Python3 python3 KITH_BUILD_TESTS)
add_test(NAME "mpi: the command" COMMAND Python3::Interpreter -B -m unittest test_command
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
list(APPEND environment KITH=$<TARGET_FILE:kith_cli> KITH_MPI=$<TARGET_FILE:kith_mpi>
  MPIEXEC=${MPIEXEC_EXECUTABLE} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
set_tests_properties("mpi: the command" PROPERTIES ENVIRONMENT "${environment}" PROCESSORS 7 TIMEOUT 600)
