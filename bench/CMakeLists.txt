kith_require(benchmark libbenchmark-dev KITH_BUILD_BENCH)

kith_add_program(kith_bench methods.cpp graph_types.cpp kernels.cpp own_methods.cpp updates.cpp)
target_include_directories(kith_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests) # for the slow twins
target_link_libraries(kith_bench PRIVATE kith::compiled benchmark::benchmark_main)

kith_add_program(kith_cores cores.cpp)
kith_add_program(kith_planted_stream planted_stream.cpp)
kith_add_program(kith_tracking tracking.cpp)
target_link_libraries(kith_tracking PRIVATE kith::compiled)

add_subdirectory(papers)
