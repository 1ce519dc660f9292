# The flags of everything that sees ledg's internal headers. They are the same for the library and
# the programs, so that one precompiled header serves all.
function(ledg_compile_options target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  # The standard is spelt out for clang-tidy, whose default is older than GCC's.
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17 CXX_EXTENSIONS OFF LINK_DEPENDS_NO_SHARED ON
    VISIBILITY_INLINES_HIDDEN ON DEFINE_SYMBOL "")
  # Linking to Boost defines this for the program, and the header must agree.
  target_compile_definitions(${target} PRIVATE BOOST_ALL_NO_LIB)
  # MPI's old C++ bindings would be compiled into every file.
  target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  # Never -ffast-math: it hides the NaNs that a run must report.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -fPIC -fopenmp-simd -fno-math-errno -fno-trapping-math
    -ffp-contract=fast
    # GCC 12 takes some strength-reduced loops for stores through a null pointer, and drops
    # them. One is MatrixFree's kernel of degree 7 with eight lanes.
    -fno-delete-null-pointer-checks
    $<$<NOT:$<CONFIG:Debug>>:-O2>
    $<$<BOOL:${LEDG_NATIVE}>:-march=native>
    $<$<BOOL:${LEDG_WARNINGS_AS_ERRORS}>:-Werror>)
  # deal.II brings a hundred libraries, of which a program should load those it uses.
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
endfunction()

# Compiles the files of each of a target's folders in a few batches, which share the work of
# instantiating deal.II's templates. The size of a batch is what editing one file costs.
# Local names must differ within a folder; with ACROSS_FOLDERS, within the whole target.
function(ledg_compile_in_batches target)
  if(LEDG_BATCH_SIZE LESS 2)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  # GCC takes a file in a batch for a header, in which local types would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    if(ACROSS_FOLDERS IN_LIST ARGN)
      set(folder ${target})
    endif()
    list(APPEND folders ${folder})
    list(APPEND files_in_${folder} ${source})
  endforeach()
  list(REMOVE_DUPLICATES folders)

  foreach(folder IN LISTS folders)
    list(LENGTH files_in_${folder} n_files)
    math(EXPR n_batches "(${n_files} + ${LEDG_BATCH_SIZE} - 1) / ${LEDG_BATCH_SIZE}")
    set(index 0)
    foreach(source IN LISTS files_in_${folder})
      math(EXPR batch "${index} * ${n_batches} / ${n_files}")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${batch})
      math(EXPR index "${index} + 1")
    endforeach()
  endforeach()
endfunction()
