# What the front ends share. Whoever links it also links kith::compiled.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(kith_workflow STATIC EXCLUDE_FROM_ALL ${sources})
kith_configure(kith_workflow)
target_compile_definitions(kith_workflow PRIVATE KITH_COMPILED)
target_include_directories(kith_workflow INTERFACE ..)
target_compile_options(kith_workflow PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O1>)
set_target_properties(kith_workflow PROPERTIES UNITY_BUILD ON POSITION_INDEPENDENT_CODE ON)
