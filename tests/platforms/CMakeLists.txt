# What the command does its own way on Windows. Graphviz for Windows is not at hand, so a small
# program takes its place.
kith_add_program(dot dot.cpp)

kith_require(Python3 python3 KITH_BUILD_TESTS)
add_test(NAME command.windows COMMAND Python3::Interpreter -B -m unittest test_windows
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set(environment KITH=$<TARGET_FILE:kith_cli> KITH_EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}
  KITH_DOT=$<TARGET_FILE:dot> PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
set_tests_properties(command.windows PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
