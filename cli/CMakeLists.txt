kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# Most files share their headers, and so build faster together. The methods stay apart, since the
# compiler inlines less in a very large unit.
set(reading communities_json.cpp console.cpp detect.cpp draw.cpp inputs.cpp output.cpp picture.cpp transcode.cpp)
set(running compare.cpp findings.cpp generate.cpp info.cpp score.cpp scoring.cpp)
kith_add_program(kith_cli main.cpp arguments.cpp methods.cpp ${reading} ${running})
set_source_files_properties(main.cpp ${reading} PROPERTIES UNITY_GROUP reading)
set_source_files_properties(${running} PROPERTIES UNITY_GROUP running)
set_target_properties(kith_cli PROPERTIES
  OUTPUT_NAME kith RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(kith_cli PRIVATE
  CLI11::CLI11 nlohmann_json::nlohmann_json ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)
