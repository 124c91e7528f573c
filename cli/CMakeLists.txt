kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# Most files share their headers, and so build faster together. The methods stay apart, since the
# compiler inlines less in a very large unit.
set(reading communities_json.cpp detect.cpp draw.cpp inputs.cpp output.cpp picture.cpp transcode.cpp)
set(running compare.cpp generate.cpp info.cpp score.cpp scoring.cpp)
kith_add_program(kith_cli methods.cpp ${reading} ${running})
set_source_files_properties(${reading} PROPERTIES UNITY_GROUP reading)
set_source_files_properties(${running} PROPERTIES UNITY_GROUP running)
set_target_properties(kith_cli PROPERTIES
  OUTPUT_NAME kith RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Parsing the arguments and wording the messages take no time to run, but long to optimise. The
# linker keeps the first copy of an inline function that it meets, so this is a library, which it
# meets after the optimised objects.
add_library(kith_cli_dialogue STATIC arguments.cpp console.cpp findings.cpp main.cpp)
kith_configure(kith_cli_dialogue)
set_target_properties(kith_cli_dialogue PROPERTIES UNITY_BUILD ON)
target_compile_options(kith_cli_dialogue PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
target_link_libraries(kith_cli_dialogue PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

target_link_libraries(kith_cli PRIVATE
  kith_cli_dialogue nlohmann_json::nlohmann_json ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)
