# The extension kith._core. pip builds it, as ../pyproject.toml says.
cmake_minimum_required(VERSION 3.21)
project(kith_python LANGUAGES CXX)

add_subdirectory(.. kith EXCLUDE_FROM_ALL)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(pugixml QUIET)

# Much of the build goes on reading headers, so it has only three units: each half of the table of
# methods, and the data. The linker keeps the first copy of an inline function, which is a method's.
set(multilevel binding/run_multilevel.cpp binding/module.cpp)
set(others binding/run_others.cpp binding/methods.cpp binding/findings.cpp)
set(data binding/graphs.cpp binding/files.cpp binding/generators.cpp binding/measures.cpp)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${multilevel} ${others})
add_library(kith_data STATIC ${data})
get_target_property(nanobind_library _core LINK_LIBRARIES)
target_link_libraries(kith_data PRIVATE ${nanobind_library})
target_link_libraries(_core PRIVATE kith_data)

set_source_files_properties(${multilevel} PROPERTIES UNITY_GROUP first)
set_source_files_properties(${others} PROPERTIES UNITY_GROUP second)
set_source_files_properties(${data} PROPERTIES UNITY_GROUP data)
set_target_properties(_core kith_data PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
kith_configure(_core)
kith_configure(kith_data)

# The methods are built as the command's are. The rest runs about as fast at -O1.
set(gcc_release "$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>")
target_compile_options(_core PRIVATE
  "$<${gcc_release}:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>")
target_compile_options(kith_data PRIVATE "$<${gcc_release}:-O1>")
target_compile_options(${nanobind_library} PRIVATE "$<${gcc_release}:-O1>")

# Linked statically where that can be, so that a wheel also runs where pugixml is missing.
if(pugixml_FOUND)
  set(pugixml $<IF:$<TARGET_EXISTS:pugixml::static>,pugixml::static,pugixml::pugixml>)
  target_link_libraries(kith_data PRIVATE ${pugixml})
  target_compile_definitions(kith_data PRIVATE KITH_PYTHON_GRAPHML)
else()
  message(STATUS "kith: no pugixml, so it will not read GraphML")
endif()

install(TARGETS _core LIBRARY DESTINATION kith)
install(DIRECTORY ../data/ DESTINATION kith/_data REGEX "\\.py$|__pycache__" EXCLUDE)
install(FILES _kith_networkx.py DESTINATION .)
