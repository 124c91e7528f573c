# A project that uses kith, taken in by the way that HOW names.
cmake_minimum_required(VERSION 3.21)
project(downstream CXX)

if(HOW STREQUAL "fetch")
  include(FetchContent)
  FetchContent_Declare(kith GIT_REPOSITORY ${FROM} GIT_TAG main)
  FetchContent_MakeAvailable(kith)
elseif(HOW STREQUAL "subdirectory")
  add_subdirectory(${FROM} kith)
else()
  find_package(kith 1.0 REQUIRED PATHS ${FROM} NO_DEFAULT_PATH)
endif()

add_executable(downstream downstream.cpp)
set(LIBRARY kith::kith CACHE STRING "Or kith::compiled")
target_link_libraries(downstream PRIVATE ${LIBRARY})

add_library(plugin SHARED EXCLUDE_FROM_ALL downstream.cpp)
target_link_libraries(plugin PRIVATE ${LIBRARY})
set_target_properties(plugin PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
