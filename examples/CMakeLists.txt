# The examples run from the top of the source tree, where data/ is. Their graphs are tiny, so they
# are built for a short compile.
string(REPLACE "-O3" "-O0" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  kith_add_program(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE kith::compiled)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
endforeach()
