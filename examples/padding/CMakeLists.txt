cmake_minimum_required(VERSION 3.25)
project(pad_and_audit CXX)

# Uses an installed sidehush, or fetches one if SIDEHUSH_GIT_URL is set.
if(SIDEHUSH_GIT_URL)
  include(FetchContent)
  set(SIDEHUSH_GIT_TAG main CACHE STRING "The commit or branch of sidehush to use")
  FetchContent_Declare(sidehush GIT_REPOSITORY ${SIDEHUSH_GIT_URL} GIT_TAG ${SIDEHUSH_GIT_TAG})
  FetchContent_MakeAvailable(sidehush)
else()
  find_package(sidehush REQUIRED)
endif()

add_executable(pad_and_audit pad_and_audit.cpp)
target_link_libraries(pad_and_audit PRIVATE sidehush::sidehush)
