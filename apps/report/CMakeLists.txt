# The report's page, for the command and for Python. Whoever links it also links kith::compiled.

# The page's parts become one array of bytes, again whenever one changes.
set(scripts common layout picture map flow table details search intro main)
list(TRANSFORM scripts APPEND .js)
set(script "")
foreach(part IN ITEMS page.html style.css ${scripts})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${part})
  file(READ page/${part} text)
  if(part MATCHES "\\.js$")
    string(APPEND script "${text}")
  elseif(part MATCHES "\\.css$")
    set(style "${text}")
  else()
    set(page "${text}")
  endif()
endforeach()
string(REPLACE "/* style */" "${style}" page "${page}")
string(REPLACE "/* script */" "${script}" page "${page}")
string(HEX "${page}" bytes)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(CONFIGURE OUTPUT page_text.cpp @ONLY CONTENT [[
#include <string_view>

namespace kith::report {
std::string_view page_text() {
    static const unsigned char bytes[]{@bytes@};
    return {reinterpret_cast<const char*>(bytes), sizeof bytes};
}
}
]])

add_library(kith_report STATIC EXCLUDE_FROM_ALL
  flows.cpp nodes.cpp report.cpp survey.cpp ${CMAKE_CURRENT_BINARY_DIR}/page_text.cpp)
kith_configure(kith_report)
target_compile_definitions(kith_report PRIVATE KITH_COMPILED)
target_link_libraries(kith_report PUBLIC kith_workflow)
target_compile_options(kith_report PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2>)
set_target_properties(kith_report PROPERTIES UNITY_BUILD ON POSITION_INDEPENDENT_CODE ON)
