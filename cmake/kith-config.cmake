# Defines kith::kith, with OpenMP where the compiler has it. Set KITH_OPENMP to OFF to do without.
# If kith::compiled was installed, it is defined too, and needs OpenMP if it was built with it.
if(NOT TARGET kith::kith)
  include("${CMAKE_CURRENT_LIST_DIR}/kith-targets.cmake")
  if(KITH_OPENMP OR NOT DEFINED KITH_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
      target_link_libraries(kith::kith INTERFACE OpenMP::OpenMP_CXX)
    endif()
  endif()
endif()
