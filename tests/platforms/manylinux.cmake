# conda-forge's gcc, with the C library of 2018 that manylinux_2_28 asks for. The C++ library of such
# a system is too old, so the wheel has its own inside, hidden from the other modules of the process.
cmake_path(SET prefix NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../build/manylinux-libraries)
set(CMAKE_CXX_COMPILER ${prefix}/bin/x86_64-conda-linux-gnu-g++)
set(CMAKE_MODULE_LINKER_FLAGS_INIT "-static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL")
set(pugixml_ROOT ${prefix})
set(nlohmann_json_ROOT ${prefix})
