include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/ledg)
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(ledg_program PROPERTIES INSTALL_RPATH $ORIGIN/${program_to_library})
set_target_properties(ledg ledg_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS ledg EXPORT ledg_targets)
install(TARGETS ledg_program)
install(DIRECTORY include/ledg TYPE INCLUDE)
install(DIRECTORY parameters DESTINATION ${CMAKE_INSTALL_DATADIR}/ledg)
install(DIRECTORY doc DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/ledg)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/ledg)

configure_file(cmake/ledgConfig.cmake.in package/ledgConfig.cmake @ONLY)
write_basic_package_version_file(package/ledgConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(EXPORT ledg_targets NAMESPACE ledg:: DESTINATION ${package_directory})
install(FILES
  cmake/ledg_deal_ii.cmake
  ${PROJECT_BINARY_DIR}/package/ledgConfig.cmake
  ${PROJECT_BINARY_DIR}/package/ledgConfigVersion.cmake
  DESTINATION ${package_directory})
