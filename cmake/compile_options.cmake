set(ledg_common_headers
  <deal.II/lac/la_parallel_block_vector.h> <deal.II/dofs/dof_accessor.h>
  <deal.II/fe/fe_values.h> <filesystem>)

# The flags of everything that sees ledg's internal headers.
function(ledg_compile_options target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  # The standard is spelt out for clang-tidy, whose default is older than GCC's.
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17 CXX_EXTENSIONS OFF LINK_DEPENDS_NO_SHARED ON)
  # Never -ffast-math: it hides the NaNs that a run must report.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -fopenmp-simd -fno-math-errno -fno-trapping-math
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
