# kith::compiled: the same library with its functions compiled once. See detail/compiler.hpp.

# Writes a source file for each unit that the headers name, and lists those in `result`.
function(kith_write_units result)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include
       ${PROJECT_SOURCE_DIR}/include/*.hpp)
  set(units "")
  foreach(header IN LISTS headers)
    file(STRINGS ${PROJECT_SOURCE_DIR}/include/${header} line REGEX "^#if .*KITH_DETAIL_UNIT_")
    if(line MATCHES "KITH_DETAIL_UNIT_([A-Z_]+)")
      list(APPEND units ${CMAKE_MATCH_1})
      string(APPEND includes_of_${CMAKE_MATCH_1} "#include <${header}>\n")
    endif()
  endforeach()
  list(REMOVE_DUPLICATES units)
  set(sources "")
  foreach(unit IN LISTS units)
    string(TOLOWER ${unit} name)
    file(CONFIGURE OUTPUT units/${name}.cpp @ONLY
         CONTENT "#define KITH_DETAIL_UNIT_${unit}\n${includes_of_${unit}}")
    list(APPEND sources ${PROJECT_BINARY_DIR}/units/${name}.cpp)
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

set(kith_sources src/methods.cpp src/data.cpp)
if(KITH_COMPILE_APART)
  kith_write_units(kith_sources)
endif()

add_library(kith_compiled STATIC ${kith_sources})
add_library(kith::compiled ALIAS kith_compiled)
kith_configure(kith_compiled)
target_link_libraries(kith_compiled PUBLIC kith::kith)
target_compile_definitions(kith_compiled PUBLIC KITH_COMPILED)
set_target_properties(kith_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME kith
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
if(NOT KITH_BUILD_COMPILED) # it is then built only for a target that links it
  set_target_properties(kith_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
# -O2 with the vectoriser builds much sooner than -O3, and runs as fast.
target_compile_options(kith_compiled PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic>"
  $<$<CXX_COMPILER_ID:GNU,Clang>:-ffunction-sections>)
# The standard library's templates stay visible whatever the compiler is told, so the linker hides
# the copies that kith brings.
target_link_options(kith_compiled INTERFACE
  "$<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,$<TARGET_FILE_NAME:kith::compiled>>")
