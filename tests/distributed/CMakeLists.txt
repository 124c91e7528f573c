kith_add_program(kith_mpi_tests split_test.cpp)
target_compile_options(kith_mpi_tests PRIVATE -O0)
target_include_directories(kith_mpi_tests PRIVATE ..)
target_link_libraries(kith_mpi_tests PRIVATE kith_test_main kith_test_graphs MPI::MPI_CXX)
foreach(ranks 1 2 3 7)
  add_test(NAME "mpi: the library on ${ranks}"
           COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:kith_mpi_tests>)
  set_tests_properties("mpi: the library on ${ranks}" PROPERTIES
    ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 600)
endforeach()

kith_require(Python3 python3 KITH_BUILD_TESTS)
add_test(NAME "mpi: the command" COMMAND Python3::Interpreter -B -m unittest test_command
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
list(APPEND mpi_environment KITH=$<TARGET_FILE:kith_cli> KITH_MPI=$<TARGET_FILE:kith_mpi>
  MPIEXEC=${MPIEXEC_EXECUTABLE} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
set_tests_properties("mpi: the command" PROPERTIES ENVIRONMENT "${mpi_environment}" PROCESSORS 7 TIMEOUT 600)
