cmake_minimum_required(VERSION 3.25)
project(sidehush VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Side-channel defences for private GROUP BY SUM, and an auditor for them")

option(SIDEHUSH_COMMAND "Build the sidehush command" ${PROJECT_IS_TOP_LEVEL})
option(SIDEHUSH_INSTALL "Install the library, the command and their manuals" ${PROJECT_IS_TOP_LEVEL})
option(SIDEHUSH_TESTS "Build the tests, which need Catch2, RapidCheck and Coq" OFF)
option(SIDEHUSH_BENCHMARKS "Build the benchmarks" OFF)
option(SIDEHUSH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SIDEHUSH_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)  # One translation unit a layer builds several times faster.
endif()

include(cmake/LinkedLibraries.cmake)
include(cmake/HeaderLibraries.cmake)
include(cmake/Layers.cmake)

# Each layer may use only those above it.
sidehush_layer(samplers PUBLIC PkgConfig::GMPXX PkgConfig::MPFR Threads::Threads
               PRIVATE OpenSSL::Crypto)
sidehush_layer(accounting PUBLIC sidehush_samplers)
sidehush_layer(mechanisms PUBLIC sidehush_accounting)
sidehush_layer(containers PUBLIC sidehush_mechanisms absl::flat_hash_map absl::flat_hash_set)
sidehush_layer(wire PUBLIC sidehush_containers PRIVATE PkgConfig::SODIUM)
sidehush_layer(aggregation PUBLIC sidehush_wire PRIVATE PkgConfig::SODIUM)
sidehush_layer(audit PUBLIC sidehush_accounting absl::flat_hash_map PRIVATE PkgConfig::SODIUM)
sidehush_layer(experiments PUBLIC sidehush_aggregation sidehush_audit)
sidehush_layer(io PUBLIC sidehush_aggregation sidehush_audit PRIVATE PkgConfig::SODIUM)
sidehush_layer(report PUBLIC sidehush_io sidehush_experiments)
# These two serve the command and the Python package, and are not part of the library.
set_target_properties(sidehush_experiments sidehush_report PROPERTIES EXCLUDE_FROM_ALL ON)

add_library(sidehush INTERFACE)
add_library(sidehush::sidehush ALIAS sidehush)
target_link_libraries(sidehush INTERFACE sidehush_io)

if(SIDEHUSH_COMMAND)
  add_subdirectory(src/sidehush/cli)
endif()
if(SIDEHUSH_INSTALL)
  include(cmake/Install.cmake)
endif()
if(SKBUILD)
  add_subdirectory(python)
endif()
if(SIDEHUSH_TESTS)
  enable_testing()
  add_subdirectory(proofs)
  add_subdirectory(property_tests)
endif()
if(SIDEHUSH_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
