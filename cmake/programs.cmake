# What kith's own programs share. None of it reaches a user of the library.

function(kith_configure target)
  target_link_libraries(${target} PRIVATE kith::kith)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
      -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
      $<$<BOOL:${KITH_WERROR}>:-Werror>)
  endif()
  if(KITH_WERROR AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU") # as in CI, which has memory to spare
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=2000000)
  endif()
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU") # a unit has too many sections otherwise
    target_compile_options(${target} PRIVATE -Wa,-mbig-obj)
  endif()
  # gcc 12 wrongly sees overlapping copies in std::string's operator+ (its bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

function(kith_add_program target)
  add_executable(${target} ${ARGN})
  kith_configure(${target})
endfunction()

# Finds a package, or says what to install and how to do without it.
macro(kith_require package debian_package option)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} was not found. Install it (on Debian: apt install "
                        "${debian_package}), or configure with -D${option}=OFF.")
  endif()
endmacro()
