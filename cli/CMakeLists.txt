kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# -O2 with the vectoriser builds much sooner than -O3.
add_compile_options(
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB arguments CONFIGURE_DEPENDS arguments.cpp *_flags.cpp)
list(REMOVE_ITEM sources ${arguments} ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)

# Two units of about equal build time.
add_library(kith_commands OBJECT ${sources})
kith_configure(kith_commands)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP files)
set_source_files_properties(methods.cpp findings.cpp update.cpp PROPERTIES UNITY_GROUP methods)
set_target_properties(kith_commands PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(kith_commands PUBLIC
  nlohmann_json::nlohmann_json ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)

# Parsing arguments needs no optimising. It is linked last, since a linker keeps its first copy of an
# inline function.
add_library(kith_arguments OBJECT ${arguments})
kith_configure(kith_arguments)
set_target_properties(kith_arguments PROPERTIES UNITY_BUILD ON)
target_compile_options(kith_arguments PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(kith_arguments PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

function(kith_add_command target name)
  kith_add_program(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE kith_commands kith_arguments)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

kith_add_command(kith_cli kith main.cpp)
if(KITH_BUILD_MPI)
  kith_add_command(kith_mpi kith-mpi mpi/main.cpp mpi/detect.cpp)
  target_link_libraries(kith_mpi PRIVATE MPI::MPI_CXX)
endif()
