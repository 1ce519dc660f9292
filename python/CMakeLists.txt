# Debian's interpreter looks here below /usr.
set(LEDG_PYTHON_DIR lib/python3/dist-packages CACHE STRING
  "Where the Python package is installed, relative to the prefix")

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ledg/*.py ledg/py.typed)
foreach(file IN LISTS files)
  configure_file(${file} ${file} COPYONLY)
endforeach()
install(DIRECTORY ledg DESTINATION ${LEDG_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/ledg/python PATTERN __pycache__ EXCLUDE)

# The package and the program find each other wherever the two are moved together.
set(packages ${CMAKE_INSTALL_PREFIX}/${LEDG_PYTHON_DIR})
file(RELATIVE_PATH python_to_program ${packages}/ledg ${CMAKE_INSTALL_FULL_BINDIR}/ledg)
file(RELATIVE_PATH program_to_python ${CMAKE_INSTALL_FULL_BINDIR} ${packages})
file(CONFIGURE OUTPUT ledg/program.txt CONTENT "../../ledg\n")
file(CONFIGURE OUTPUT installed/program.txt CONTENT "${python_to_program}\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed/program.txt DESTINATION ${LEDG_PYTHON_DIR}/ledg)

function(ledg_install_command name module)
  configure_file(command.in installed/${name} @ONLY)
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/${name} TYPE BIN)
endfunction()
ledg_install_command(ledg-plot plot_command)
ledg_install_command(ledg-sound sound)
