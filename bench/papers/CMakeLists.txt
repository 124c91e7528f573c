# The experiments behind docs/papers.md, which report.py writes.
kith_add_program(kith_papers
  main.cpp block_model.cpp core_tags.cpp node_similarity.cpp stable_propagation.cpp thesis.cpp)
target_include_directories(kith_papers PRIVATE ${PROJECT_SOURCE_DIR}/tests) # for the plain GSB
target_link_libraries(kith_papers PRIVATE kith::compiled)
set_target_properties(kith_papers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(kith_papers PRIVATE KITH_PAPERS_DATA="${PROJECT_SOURCE_DIR}/data")
