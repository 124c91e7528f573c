add_test(NAME "a wrong graph type gets a message that names what is missing"
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/include
          ${CMAKE_CURRENT_SOURCE_DIR}/wrong_graph.cpp)
set_tests_properties("a wrong graph type gets a message that names what is missing"
  PROPERTIES PASS_REGULAR_EXPRESSION "graph_traits_give_neighbours")

# Every block of C++ in the docs must build and run. They share most of their templates with each
# other and with the program of release 1.0, so each main becomes a function of one program.
if(KITH_BUILD_EXAMPLES AND KITH_BUILD_CLI)
  file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
  foreach(page IN LISTS pages)
    get_filename_component(name ${page} NAME_WE)
    file(READ ${page} rest)
    set(number 0)
    while(rest MATCHES "```cpp\n([^`]*)```(.*)")
      set(rest "${CMAKE_MATCH_2}")
      set(code "${CMAKE_MATCH_1}")
      math(EXPR number "${number} + 1")
      string(MAKE_C_IDENTIFIER sample_${name}_${number} sample)
      string(REPLACE "int main(" "void ${sample}(" code "${code}")
      string(APPEND samples "${code}\n")
      string(APPEND calls "    ${sample}();\n")
    endwhile()
  endforeach()
  file(READ ${PROJECT_SOURCE_DIR}/tests/released/1.0/program.cpp released)
  string(REPLACE "int main() {" "void run_samples();\nint main() {\n    run_samples();" released "${released}")
  file(CONFIGURE OUTPUT samples.cpp @ONLY CONTENT [[
@released@

@samples@
void run_samples() {
@calls@}
]])
  kith_add_program(kith_samples ${CMAKE_CURRENT_BINARY_DIR}/samples.cpp)
  target_compile_options(kith_samples PRIVATE -O0)
  target_link_libraries(kith_samples PRIVATE Boost::headers ZLIB::ZLIB pugixml::pugixml)
  add_test(NAME "the docs' programs, and one written for 1.0" COMMAND kith_samples
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
