# The extension kith._core. pip builds it, as ../../pyproject.toml says.
cmake_minimum_required(VERSION 3.21)
project(kith_python LANGUAGES CXX)

set(KITH_COMPILE_APART OFF) # every method is used, and two units take less time in all
add_subdirectory(../.. kith EXCLUDE_FROM_ALL)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module
  ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(pugixml QUIET)
find_package(nlohmann_json QUIET)

nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS)
get_target_property(nanobind_library _core LINK_LIBRARIES)
set_target_properties(${nanobind_library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
kith_configure(_core)

# Compiles files of binding/ together, since much of the build goes on reading headers.
function(kith_add_unit name flags)
  list(TRANSFORM ARGN REPLACE ".+" "#include \"${PROJECT_SOURCE_DIR}/binding/\\0.cpp\"\n")
  string(CONCAT includes ${ARGN})
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${includes}" @ONLY)
  target_sources(_core PRIVATE ${PROJECT_BINARY_DIR}/${name}.cpp)
  set_source_files_properties(${PROJECT_BINARY_DIR}/${name}.cpp PROPERTIES COMPILE_OPTIONS "${flags}")
endfunction()

add_subdirectory(../workflow workflow)
add_subdirectory(../report report)
target_link_libraries(_core PRIVATE kith_report kith_workflow)

set(KITH_PREBUILT "" CACHE FILEPATH "A libkith.a of these sources, to save compiling them again")
if(KITH_PREBUILT)
  target_compile_definitions(_core PRIVATE KITH_COMPILED)
  target_link_libraries(_core PRIVATE ${KITH_PREBUILT})
else()
  target_link_libraries(_core PRIVATE kith::compiled)
endif()

# The binding is a small part of a run's time, except where it checks or copies a caller's arrays.
# That unit comes first, since the linker keeps the first copy of an inline function.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(hot -O2 -ftree-vectorize -fvect-cost-model=dynamic)
  set(cold -O1)
  target_compile_options(${nanobind_library} PRIVATE ${cold})
endif()
kith_add_unit(arrays "${hot}" borrow graphs module)
kith_add_unit(calls "${cold}" methods workflow describe features files generators layers measures report statistics tracker)

# Linked statically where that can be, so that a wheel also runs where pugixml is missing.
if(pugixml_FOUND)
  target_link_libraries(_core PRIVATE
    $<IF:$<TARGET_EXISTS:pugixml::static>,pugixml::static,pugixml::pugixml>)
else()
  target_compile_definitions(_core PRIVATE KITH_DETAIL_NO_XML)
  message(STATUS "kith: no pugixml, so it will not read GraphML or GEXF")
endif()
if(nlohmann_json_FOUND)
  target_link_libraries(_core PRIVATE nlohmann_json::nlohmann_json)
else()
  message(STATUS "kith: no nlohmann-json, so it will not read graphs in JSON")
endif()

install(TARGETS _core LIBRARY DESTINATION kith)
install(DIRECTORY ../../data/ DESTINATION kith/_data REGEX "\\.py$|__pycache__" EXCLUDE)
install(FILES _kith_networkx.py DESTINATION .)
