# The examples run from the top of the source tree, where data/ is. Their graphs are tiny, so they
# are built for a short compile.
string(REPLACE "-O3" "-O0" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

function(kith_add_example name expected_output)
  kith_add_program(example_${name} ${name}.cpp)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  add_test(NAME "example: ${name}" COMMAND example_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties("example: ${name}" PROPERTIES PASS_REGULAR_EXPRESSION "${expected_output}")
endfunction()

kith_add_example(label_propagation "football: [0-9]+ communities, modularity 0\\.[56]")
kith_add_example(stable_propagation "cdabslp: Jaccard between runs 1, f_same 100")
kith_add_example(overlapping "ocdabslp: overlapping NMI (1|0\\.9)")
kith_add_example(hierarchy "similarity: NMI 0\\.9")
kith_add_example(leiden "resolution 3: [^\n]* 30\n")
kith_add_example(block_model "fgsb: NMI 0\\.5")
kith_add_example(tag_cut "users: 围棋.* 0 left over")
kith_add_example(growing "day 3: 0 moved, 3 born")
