add_test(NAME "a wrong graph type gets a message that names what is missing"
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/include
          ${CMAKE_CURRENT_SOURCE_DIR}/wrong_graph.cpp)
set_tests_properties("a wrong graph type gets a message that names what is missing"
  PROPERTIES PASS_REGULAR_EXPRESSION "graph_traits_give_neighbours")

# Every block of C++ in the docs is a whole program, which must build and run.
if(KITH_BUILD_EXAMPLES AND KITH_BUILD_CLI)
  file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
  foreach(page IN LISTS pages)
    get_filename_component(name ${page} NAME_WE)
    file(READ ${page} rest)
    set(number 0)
    while(rest MATCHES "```cpp\n([^`]*)```(.*)")
      set(rest "${CMAKE_MATCH_2}")
      math(EXPR number "${number} + 1")
      set(sample sample_${name}_${number})
      file(CONFIGURE OUTPUT ${sample}.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
      kith_add_program(${sample} ${CMAKE_CURRENT_BINARY_DIR}/${sample}.cpp)
      target_compile_options(${sample} PRIVATE -O0)
      target_link_libraries(${sample} PRIVATE Boost::headers ZLIB::ZLIB pugixml::pugixml)
      add_test(NAME "docs: ${name} sample ${number}" COMMAND ${sample}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    endwhile()
  endforeach()
endif()
