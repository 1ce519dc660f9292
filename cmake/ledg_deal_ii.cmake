# Finds deal.II and wraps it in the target ledg::deal_II, for this build and for the
# installed package. DEAL_II_SETUP_TARGET would also force -g and deal.II's warning flags
# on us and on everyone who links to us.

if(TARGET ledg::deal_II)
  return()
endif()

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI P4EST TRILINOS LAPACK)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR
      "ledg needs deal.II with ${feature}, which the one in ${DEAL_II_PATH} lacks.")
  endif()
endforeach()

# An installed ledg has recorded which of deal.II's two libraries it was linked to.
if(NOT LEDG_DEAL_II_BUILD)
  if(NOT DEAL_II_BUILD_TYPE MATCHES "Release"
      OR (CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"))
    set(LEDG_DEAL_II_BUILD DEBUG)
  else()
    set(LEDG_DEAL_II_BUILD RELEASE)
  endif()
endif()

if(NOT TARGET ${DEAL_II_TARGET_${LEDG_DEAL_II_BUILD}})
  include(${DEAL_II_TARGET_CONFIG})
endif()

# A deal.II with SIMD must be compiled for the same processor as its library.
string(REGEX MATCHALL "-m(arch=|avx|sse|fma)[^ ]*|-fopenmp-simd" ledg_deal_ii_flags
  "${DEAL_II_CXX_FLAGS}")

add_library(ledg::deal_II INTERFACE IMPORTED GLOBAL)
target_include_directories(ledg::deal_II SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(ledg::deal_II INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${LEDG_DEAL_II_BUILD}})
target_compile_options(ledg::deal_II INTERFACE ${ledg_deal_ii_flags})
target_compile_features(ledg::deal_II INTERFACE cxx_std_17)
# Among them is the choice of a linker that copes with libraries of this size.
separate_arguments(ledg_deal_ii_flags UNIX_COMMAND "${DEAL_II_LINKER_FLAGS}")
target_link_options(ledg::deal_II INTERFACE ${ledg_deal_ii_flags})
target_link_libraries(ledg::deal_II INTERFACE ${DEAL_II_TARGET_${LEDG_DEAL_II_BUILD}})
