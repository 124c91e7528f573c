kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# Three units, each optimised as far as it pays. The linker keeps the first copy of an inline
# function that it meets, so the order matters: the object library, the program's own objects, and
# then the archive.
add_library(kith_cli_methods OBJECT methods.cpp)

# Reading, writing, generating and scoring gain from vectorised loops, but not from the rest of -O3.
add_executable(kith_cli
  communities_json.cpp compare.cpp detect.cpp draw.cpp generate.cpp info.cpp inputs.cpp output.cpp
  picture.cpp score.cpp scoring.cpp transcode.cpp)
target_compile_options(kith_cli PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>")

# Parsing the arguments and wording the messages take no time to run, but long to optimise.
add_library(kith_cli_dialogue STATIC arguments.cpp console.cpp findings.cpp main.cpp)
target_compile_options(kith_cli_dialogue PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
target_link_libraries(kith_cli_dialogue PRIVATE CLI11::CLI11)

foreach(unit IN ITEMS kith_cli_methods kith_cli kith_cli_dialogue)
  kith_configure(${unit})
  target_link_libraries(${unit} PRIVATE nlohmann_json::nlohmann_json)
endforeach()
set_target_properties(kith_cli kith_cli_dialogue PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_target_properties(kith_cli PROPERTIES OUTPUT_NAME kith RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kith_cli PRIVATE
  kith_cli_methods kith_cli_dialogue ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)
