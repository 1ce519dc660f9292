#ifndef ledg_space_tensor_product_h
#define ledg_space_tensor_product_h

#include "space/line.h"

#include <array>

namespace ledg::internal
{
  /// One matrix, applied along every direction of a run of cells.
  class TensorProduct
  {
  public:
    /// Picks a compiled kernel for each direction, if there is one of this size.
    TensorProduct(const LineMatrix &matrix, unsigned int dim);

    /// out = (matrix ⊗ ... ⊗ matrix) in, for each cell.
    void
    apply(const double *in, double *out, std::size_t n_cells) const;

  private:
    using Kernel = void (*)(const double *matrix,
                            const double *in,
                            double       *out,
                            std::size_t   n_slabs);

    /// The work along one direction. A cell is n_slabs × (the direction) × stride.
    struct Pass
    {
      unsigned int stride;
      unsigned int n_slabs;
      /// Null for sizes that were not compiled.
      Kernel kernel;
    };

    /// One pass of any size.
    void
    apply_slowly(const Pass   &pass,
                 const double *in,
                 double       *out,
                 std::size_t   n_slabs) const;

    LineMatrix                                 matrix, transpose;
    std::vector<Pass>                          passes;
    mutable std::array<std::vector<double>, 2> scratch;
  };
} // namespace ledg::internal

#endif
