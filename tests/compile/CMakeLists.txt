# Each case of wrong_graph.cpp must fail with this advice.
set(advice_on_TRAITS "graph_traits needs neighbours")
set(advice_on_STRUCT "specialise kith::graph_traits")
set(advice_on_EDGES "pass kith::keyed_graph")
set(advice_on_MEMBERS "say where the keys are")
foreach(case TRAITS STRUCT EDGES MEMBERS)
  add_test(NAME "a wrong type is told: ${advice_on_${case}}"
    COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/include
            -DKITH_COMPILED -DWRONG_${case} ${CMAKE_CURRENT_SOURCE_DIR}/wrong_graph.cpp)
  set_tests_properties("a wrong type is told: ${advice_on_${case}}"
    PROPERTIES PASS_REGULAR_EXPRESSION "error.*${advice_on_${case}}")
endforeach()

kith_add_program(kith_no_threads no_threads.cpp)
target_compile_options(kith_no_threads PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_compile_definitions(kith_no_threads PRIVATE KITH_NO_THREADS)
add_test(NAME "KITH_NO_THREADS keeps every task on the caller's thread" COMMAND kith_no_threads)

if(NOT KITH_BUILD_CLI)
  return()
endif()

# The examples, the C++ in the docs and the programs of earlier releases must build and run. They
# share most of their templates, so each main becomes a function of one program, which runs it by name.
function(kith_add_sample name code)
  string(MAKE_C_IDENTIFIER "sample ${name}" function)
  string(REPLACE "int main(" "int ${function}(" code "${code}")
  string(REGEX REPLACE "}\n$" "    return 0;\n}\n" code "${code}")
  set(samples "${samples}${code}\n" PARENT_SCOPE)
  set(calls "${calls}    if (name == \"${name}\") { return ${function}(); }\n" PARENT_SCOPE)
  if(code MATCHES "MPI_Init")
    set(launcher ${MPIEXEC_EXECUTABLE} -n 2)
  endif()
  add_test(NAME ${name} COMMAND ${launcher} $<TARGET_FILE:kith_samples> ${name}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${mpi_environment}")
endfunction()

macro(kith_read path)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
  file(READ ${PROJECT_SOURCE_DIR}/${path} text)
endmacro()

foreach(release 1.0 1.1)
  kith_read(tests/released/${release}/program.cpp)
  kith_add_sample("a program written for ${release}" "${text}")
endforeach()

file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/docs/*.md)
if(NOT KITH_BUILD_MPI)
  list(REMOVE_ITEM pages docs/mpi.md)
endif()
foreach(page IN LISTS pages ITEMS README.md)
  kith_read(${page})
  set(number 0)
  while(text MATCHES "```cpp\n([^`]*)```(.*)")
    set(text "${CMAKE_MATCH_2}")
    math(EXPR number "${number} + 1")
    kith_add_sample("${page}: program ${number}" "${CMAKE_MATCH_1}")
  endwhile()
endforeach()

set_tests_properties("README.md: program 1" PROPERTIES
  PASS_REGULAR_EXPRESSION "^2 communities, modularity 0\\.423077")

set(block_model "fgsb: NMI 0\\.5")
set(demo "football: 115 nodes.* auto +1[0-2] +0\\.60 +0\\.[89]")
set(growing "day 3: 5 nodes have a new label, 3 born")
set(hierarchy "similarity: NMI 0\\.9")
set(label_propagation "football: [0-9]+ communities, modularity 0\\.[56]")
set(leiden "resolution 3: [^\n]* 30\n")
set(own_keys "community 0, inner weight [0-9]+: AirForce [^\n]*\n  linked to 1 ")
set(own_rule "football, two steps: NMI 0\\.[89]")
set(own_score "karate: density 7\\.845, 3 communities")
set(overlapping "ocdabslp: overlapping NMI (1|0\\.9)")
set(stable_propagation "cdabslp: Jaccard between runs 1, f_same 100")
set(tag_cut "users: 围棋.* 0 left over")
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cpp)
foreach(example IN LISTS examples)
  cmake_path(GET example STEM name)
  if(NOT DEFINED ${name})
    message(FATAL_ERROR "Say here what examples/${name}.cpp should print")
  endif()
  kith_read(examples/${name}.cpp)
  kith_add_sample("example: ${name}" "${text}")
  set_tests_properties("example: ${name}" PROPERTIES PASS_REGULAR_EXPRESSION "${${name}}")
endforeach()

file(CONFIGURE OUTPUT samples.cpp @ONLY CONTENT [[
@samples@
int main(int, char** argv) {
    const std::string_view name = argv[1];
@calls@    return 1;
}
]])
kith_add_program(kith_samples ${CMAKE_CURRENT_BINARY_DIR}/samples.cpp)
target_compile_options(kith_samples PRIVATE -O0)
target_link_libraries(kith_samples PRIVATE kith::compiled Boost::headers ZLIB::ZLIB pugixml::pugixml
  $<TARGET_NAME_IF_EXISTS:MPI::MPI_CXX>)
