set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ledg maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What the linker cannot see: a fast BLAS, and Open MPI's launcher, for several ranks and
# for users' own programs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0-pthread, openmpi-bin")
# For find_package(ledg), drawings, other mesh formats, and the Python package.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "libdeal.ii-dev, gmsh, python3-ezdxf, python3-numpy, python3-matplotlib, python3-meshio, python3-scipy")

set(CPACK_LEDG_NATIVE ${LEDG_NATIVE})
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/require_portable.cmake)
include(CPack)
