kith_require(CLI11 libcli11-dev KITH_BUILD_CLI)
kith_require(nlohmann_json nlohmann-json3-dev KITH_BUILD_CLI)
kith_require(ZLIB zlib1g-dev KITH_BUILD_CLI)
kith_require(pugixml libpugixml-dev KITH_BUILD_CLI)
kith_require(Iconv libc6-dev KITH_BUILD_CLI)

# Nearly all of a run's time is spent in kith::compiled.
add_compile_options("$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O1>")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB arguments CONFIGURE_DEPENDS arguments.cpp *_flags.cpp)
list(REMOVE_ITEM sources ${arguments} ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)

add_library(kith_commands OBJECT ${sources})
kith_configure(kith_commands)
set_target_properties(kith_commands PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(kith_commands PUBLIC kith_report kith_workflow kith::compiled
  nlohmann_json::nlohmann_json ZLIB::ZLIB pugixml::pugixml Iconv::Iconv)
# Apart from the rest, which need not see the system's macros.
set(system system/posix.cpp)
if(WIN32)
  set(system system/windows.cpp)
endif()
target_sources(kith_commands PRIVATE ${system})
set_source_files_properties(${system} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Parsing arguments needs no optimising. It is linked last, since a linker keeps its first copy of an
# inline function.
add_library(kith_arguments OBJECT ${arguments})
kith_configure(kith_arguments)
set_target_properties(kith_arguments PROPERTIES UNITY_BUILD ON)
target_compile_options(kith_arguments PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(kith_arguments PRIVATE kith_workflow kith::compiled CLI11::CLI11 nlohmann_json::nlohmann_json)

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
