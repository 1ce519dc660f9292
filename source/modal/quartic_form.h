#ifndef ledg_modal_quartic_form_h
#define ledg_modal_quartic_form_h

#include "modal/modal_potential.h"
#include "modal/quadratic_features.h"

#include <deal.II/base/aligned_vector.h>

namespace ledg::internal
{
  /// The potential ½ |Y z|², for the values z of features of the weighted modes. Its
  /// speed is that at which its numbers leave the cache, so they have single precision.
  class QuarticForm : public ModalPotential
  {
  public:
    /// Takes the modes' @p weights, the @p features, and the @p rows of Y.
    QuarticForm(std::vector<double>                     weights,
                const std::vector<Feature>             &features,
                const std::vector<std::vector<double>> &rows);

    double
    add_gradient(double                     time,
                 const std::vector<double> &q,
                 std::vector<double>       &gradient) override;

  private:
    using Floats = dealii::AlignedVector<float>;

    /// The forms divide by them.
    std::vector<double> weights;
    /// Both are padded with zeros to whole blocks.
    std::size_t n_features, n_modes;

    std::size_t n_rows;
    /// What Y is divided by.
    double unit = 0;
    /// By block of features, mode and feature; and Y by rows.
    Floats forms, matrix;
    Floats x, values, z, z_gradient, sums;
  };
} // namespace ledg::internal

#endif
