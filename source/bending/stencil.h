#ifndef ledg_bending_stencil_h
#define ledg_bending_stencil_h

#include "space/line.h"
#include "space/space.h"

#include <limits>

namespace ledg::internal
{
  /// A cell's two neighbours along one direction, as local cell indices. Cells of other
  /// ranks follow this rank's, as their values do in a Field.
  struct Neighbors
  {
    static constexpr unsigned int none = std::numeric_limits<unsigned int>::max();

    unsigned int lower = none;
    unsigned int upper = none;

    /// Which of a Stencil's own blocks the cell takes.
    unsigned int
    kind() const
    {
      return (lower == none ? 1 : 0) + (upper == none ? 2 : 0);
    }
  };

  /// The 1D operator from one field to the rate of another, along one direction of a box.
  /// Blocks that are zero stay empty. Along x, they are stored transposed.
  struct Stencil
  {
    LineMatrix lower, upper;
    /// For a cell in the interior, at the lower edge, at the upper edge, and at both.
    std::array<LineMatrix, 4> own;
  };

  /// Applies a stencil to a whole field, for one chunk. @p neighbors has all local cells.
  using StencilKernel = void (*)(const Stencil   &stencil,
                                 const Neighbors *neighbors,
                                 const Chunk     &chunk,
                                 const double    *field,
                                 bool             add,
                                 double          *out);

  /// The kernel that was compiled for these sizes.
  StencilKernel
  stencil_kernel(unsigned int dim, unsigned int degree, unsigned int direction);

  /// How many SIMD lanes the kernels use along x.
  unsigned int
  stencil_lanes(unsigned int degree);
} // namespace ledg::internal

#endif
