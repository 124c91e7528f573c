# cmake --install, find_package(kith), pkg-config and CPack.
include(CMakePackageConfigHelpers)
set(kith_config_dir ${CMAKE_INSTALL_DATADIR}/cmake/kith)

install(DIRECTORY include/kith TYPE INCLUDE)
install(TARGETS kith EXPORT kith-targets)
install(EXPORT kith-targets NAMESPACE kith:: DESTINATION ${kith_config_dir})
if(KITH_BUILD_COMPILED)
  install(TARGETS kith_compiled EXPORT kith-targets)
endif()
write_basic_package_version_file(kith-config-version.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/kith-config.cmake ${PROJECT_BINARY_DIR}/kith-config-version.cmake
  DESTINATION ${kith_config_dir})

# The path is relative, so that an unpacked archive works wherever it is.
file(RELATIVE_PATH kith_pc_to_include
  ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/kith.pc.in kith.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/kith.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

install(DIRECTORY data DESTINATION ${CMAKE_INSTALL_DATADIR}/kith PATTERN *.py EXCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN site EXCLUDE PATTERN *.py EXCLUDE)
if(KITH_BUILD_CLI)
  install(TARGETS kith_cli)
endif()
# Not in the packages, which would then need MPI: cmake --install BUILD --component mpi
if(TARGET kith_mpi)
  install(TARGETS kith_mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(KITH_DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(KITH_DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The kith authors")
  set(CPACK_PACKAGE_DESCRIPTION "A header-only C++20 library, and a command built on it.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${KITH_BUILD_CLI})
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
  include(CPack)
endif()
