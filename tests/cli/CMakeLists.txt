kith_require(Python3 python3 KITH_BUILD_TESTS)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM module)
  string(REPLACE "test_" "command." name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300
    ENVIRONMENT "KITH=$<TARGET_FILE:kith_cli>;KITH_EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}")
endforeach()
