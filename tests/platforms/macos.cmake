# zig's clang and libc++ for macOS on arm64. Nothing here can run the programs.
cmake_path(SET prefix NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../build/macos-libraries)
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_CXX_COMPILER ${prefix}/bin/zig-c++)
set(CMAKE_AR ${prefix}/bin/zig-ar)
set(CMAKE_RANLIB ${prefix}/bin/zig-ranlib)

set(CMAKE_FIND_ROOT_PATH ${prefix})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_PREFIX_PATH /)

# zig has Apple's iconv.h but not its library, and conda-forge's has the functions under these names.
add_compile_definitions(iconv=libiconv iconv_open=libiconv_open iconv_close=libiconv_close)
