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
  SOVERSION ${PROJECT_VERSION_MAJOR}
  VISIBILITY_INLINES_HIDDEN ON)
# The library holds its Python scripts as text.
foreach(name to_gmsh dxf_curves)
  file(READ import/${name}.py script)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"script(@script@)script\"" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS import/${name}.py)
endforeach()
set_source_files_properties(import/programs.cc PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(base/version.cc PROPERTIES
  COMPILE_DEFINITIONS LEDG_VERSION="${PROJECT_VERSION}")

# Most of a file's compile time goes into deal.II's headers. Left out are the folders that
# do without them, and the files that widen them (see bending/simd.h).
target_precompile_headers(ledg PRIVATE ${ledg_common_headers})
file(GLOB without_common_headers base/*.cc formula/*.cc import/*.cc problem/*.cc
  scheme/*.cc bending/simd_*.cc bending/matrix_free_*.cc)
set_source_files_properties(${without_common_headers} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

add_executable(ledg_program main.cc)
ledg_compile_options(ledg_program)
target_link_libraries(ledg_program PRIVATE ledg Boost::program_options)
set_target_properties(ledg_program PROPERTIES
  OUTPUT_NAME ledg
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
