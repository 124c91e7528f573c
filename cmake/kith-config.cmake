# Defines kith::kith, with OpenMP where the compiler has it. Set KITH_OPENMP to OFF for std::thread.
# If kith::compiled was installed, it is defined too, and needs OpenMP if it was built with it.
if(NOT TARGET kith::kith)
  include("${CMAKE_CURRENT_LIST_DIR}/kith-targets.cmake")
  if(KITH_OPENMP OR NOT DEFINED KITH_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
  endif()
  if(OpenMP_CXX_FOUND AND (KITH_OPENMP OR NOT DEFINED KITH_OPENMP))
    target_link_libraries(kith::kith INTERFACE OpenMP::OpenMP_CXX)
  else()
    find_package(Threads QUIET)
    target_link_libraries(kith::kith INTERFACE ${CMAKE_THREAD_LIBS_INIT})
  endif()
endif()
