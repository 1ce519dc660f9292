option(LEDG_REQUIRE_ALL_TESTS "Fail, rather than skip tests, if a tool is missing" OFF)
if(LEDG_REQUIRE_ALL_TESTS)
  set(required REQUIRED)
endif()

find_package(GTest ${required})
find_package(Python3 ${required} COMPONENTS Interpreter)
find_program(LEDG_MPIRUN mpirun ${required})
find_program(LEDG_GMSH gmsh ${required})
find_program(LEDG_PVPYTHON pvpython ${required})
if(NOT GTest_FOUND OR NOT LEDG_MPIRUN)
  message(STATUS "Without GoogleTest and mpirun, there are no tests")
  return()
endif()

# Open MPI's own guards and bindings get in the way of small runs side by side.
set(environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
  OMPI_MCA_ess_singleton_isolated=1
  OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1)

# Each test has its own temporary folder, for the reason in source/base/lone_start.h.
function(ledg_add_test name)
  set(temporary ${CMAKE_CURRENT_BINARY_DIR}/temporary/${name})
  file(MAKE_DIRECTORY ${temporary})
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment};TMPDIR=${temporary}" TIMEOUT 900)
endfunction()

# A program that sees the library's insides, from the files in a folder and its subfolders.
function(ledg_add_test_program target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(${target} ${sources})
  ledg_compile_options(${target})
  target_compile_options(${target} PRIVATE -O1)
  target_include_directories(${target} PRIVATE ${folder})
  target_precompile_headers(${target} REUSE_FROM ledg)
  ledg_compile_in_batches(${target} ACROSS_FOLDERS)
  target_link_libraries(${target} PRIVATE ledg)
endfunction()

# library/FOLDER/NAME_test.cc holds the suite NAME, which is the test FOLDER.NAME.
ledg_add_test_program(ledg_tests library)
target_compile_definitions(ledg_tests PRIVATE LEDG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_include_directories(ledg_tests SYSTEM PRIVATE ${LEDG_MUMPS_INCLUDE_DIR})
target_link_libraries(ledg_tests PRIVATE GTest::gtest ${CMAKE_DL_LIBS})
get_target_property(sources ledg_tests SOURCES)
foreach(source IN LISTS sources)
  if(source MATCHES "/([a-z_]+)/([a-z_]+)_test.cc$")
    ledg_add_test(${CMAKE_MATCH_1}.${CMAKE_MATCH_2} ledg_tests --gtest_filter=${CMAKE_MATCH_2}.*)
  endif()
endforeach()
ledg_add_test(terms.on_two_ranks
  ${LEDG_MPIRUN} -n 2 $<TARGET_FILE:ledg_tests> --gtest_filter=operators.*:all_terms.*)

# Random problems. Run it with other seeds by hand: ledg_random FIRST COUNT.
ledg_add_test_program(ledg_random random)
ledg_add_test(random.problems ledg_random 51 40 300)
ledg_add_test(random.on_two_ranks ${LEDG_MPIRUN} -n 2 $<TARGET_FILE:ledg_random> 201 16 300)
set_tests_properties(random.problems random.on_two_ranks
  PROPERTIES FAIL_REGULAR_EXPRESSION "is given up")

# The readers once more, with the sanitizers. These copies take the place of the library's.
# Run it with other seeds by hand: ledg_fuzz FIRST COUNT.
file(GLOB readers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/source ${PROJECT_SOURCE_DIR}/source/*/*.cc)
list(FILTER readers INCLUDE REGEX "^(base/text|formula/(parser|expression)|output/checkpoint|\
input/(parameter_file|value|lists|readers)|import/(abaqus|nastran|deck|gmsh\\.|numbers|coarse_mesh|\
formats|axes|cuts|patches|blended_cell|geo_script|units))")
list(TRANSFORM readers PREPEND ${PROJECT_SOURCE_DIR}/source/)
add_library(ledg_readers OBJECT ${readers})
set_target_properties(ledg_readers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
ledg_compile_in_batches(ledg_readers)
add_executable(ledg_fuzz fuzz/main.cc fuzz/mutation.cc)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
foreach(target ledg_readers ledg_fuzz)
  ledg_compile_options(${target})
  target_compile_options(${target} PRIVATE -O0 ${sanitizers})
  target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_libraries(${target} PRIVATE ledg nlohmann_json::nlohmann_json)
endforeach()
target_compile_definitions(ledg_fuzz PRIVATE LEDG_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds")
# Where the kernel scatters addresses widely, a movable program may land on the sanitizer's own.
target_link_options(ledg_fuzz PRIVATE ${sanitizers} -no-pie)
target_link_libraries(ledg_fuzz PRIVATE ledg_readers)
ledg_add_test(fuzz.readers ledg_fuzz 0 150)

# program.install builds the manual's project. This target shows it to the linters.
add_executable(own_program EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/doc/own_program/own_program.cc)
target_link_libraries(own_program PRIVATE ledg::ledg)
set_target_properties(own_program PROPERTIES CXX_STANDARD 17)

if(NOT Python3_FOUND OR NOT LEDG_GMSH OR NOT LEDG_PVPYTHON)
  message(STATUS "Without Python, gmsh and pvpython, the program is not tested")
  return()
endif()
ledg_add_test(random.stated_errors ${Python3_EXECUTABLE}
  ${CMAKE_CURRENT_SOURCE_DIR}/random/stated_errors.py $<TARGET_FILE:ledg_random> 1003 6)
ledg_add_test(random.boards ${Python3_EXECUTABLE}
  ${CMAKE_CURRENT_SOURCE_DIR}/random/boards.py $<TARGET_FILE:ledg_program> 1 3)
list(APPEND environment LEDG_BUILD=${PROJECT_BINARY_DIR})
file(GLOB scripts CONFIGURE_DEPENDS program/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*).py" "\\1" name ${script})
  ledg_add_test(program.${name} ${Python3_EXECUTABLE} -m pytest -q ${script})
endforeach()
