file(GLOB sources CONFIGURE_DEPENDS */*.cc)

add_library(ledg SHARED ${sources})
add_library(ledg::ledg ALIAS ledg)
ledg_compile_options(ledg)
target_include_directories(ledg PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(ledg SYSTEM PRIVATE ${LEDG_MUMPS_INCLUDE_DIR})
target_link_libraries(ledg
  PUBLIC ledg::deal_II
  PRIVATE nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS} ${LEDG_MUMPS_LIBRARY})
set_target_properties(ledg PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})
# The library holds its Python scripts as text.
foreach(name to_gmsh dxf_curves)
  file(READ import/${name}.py script)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"script(@script@)script\"" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS import/${name}.py)
endforeach()
target_include_directories(ledg PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(base/version.cc PROPERTIES
  COMPILE_DEFINITIONS LEDG_VERSION="${PROJECT_VERSION}")

# Parsing these takes longer than compiling most batches.
target_precompile_headers(ledg PRIVATE
  <deal.II/lac/la_parallel_block_vector.h> <deal.II/dofs/dof_accessor.h>
  <deal.II/fe/fe_values.h> <filesystem>)
ledg_compile_in_batches(ledg)
# These widen deal.II's headers, and so must read them themselves; see bending/simd.h.
file(GLOB widening bending/simd_*.cc bending/matrix_free_*.cc)
set_source_files_properties(${widening} PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(ledg_program main.cc)
ledg_compile_options(ledg_program)
target_precompile_headers(ledg_program REUSE_FROM ledg)
target_link_libraries(ledg_program PRIVATE ledg Boost::program_options)
set_target_properties(ledg_program PROPERTIES
  OUTPUT_NAME ledg
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
