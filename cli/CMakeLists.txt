kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# Three units of about equal build time. All have the same flags, so it cannot matter whose copy of
# an inline function the linker keeps.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB flags *_flags.cpp)
kith_add_program(kith_cli ${sources})
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP files)
set_source_files_properties(methods.cpp findings.cpp update.cpp PROPERTIES UNITY_GROUP methods)
set_source_files_properties(arguments.cpp ${flags} PROPERTIES UNITY_GROUP arguments)
set_target_properties(kith_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
  OUTPUT_NAME kith RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kith_cli PRIVATE
  CLI11::CLI11 nlohmann_json::nlohmann_json ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)

# -O2 with the vectoriser builds much sooner than -O3.
target_compile_options(kith_cli PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>")
