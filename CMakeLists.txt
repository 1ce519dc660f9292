cmake_minimum_required(VERSION 3.21)
project(ledg
  VERSION 1.0.0
  DESCRIPTION "Vibrating beams and plates by the local energy-based DG method"
  LANGUAGES C CXX)

option(LEDG_NATIVE "Use every instruction of this machine's processor" ON)
option(LEDG_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LEDG_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
set(LEDG_BATCH_SIZE 12 CACHE STRING "The most files that are compiled as one")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(GNUInstallDirs)
include(cmake/ledg_deal_ii.cmake)
include(cmake/compile_options.cmake)
include(cmake/check_versions.cmake)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
find_path(LEDG_MUMPS_INCLUDE_DIR dmumps_c.h HINTS ${DEAL_II_INCLUDE_DIRS} REQUIRED)
find_library(LEDG_MUMPS_LIBRARY dmumps HINTS ${LEDG_MUMPS_INCLUDE_DIR}/../lib REQUIRED)

add_subdirectory(source)
add_subdirectory(python)
include(cmake/install.cmake)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(benchmarks)
  include(cmake/package.cmake)
endif()
if(LEDG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
