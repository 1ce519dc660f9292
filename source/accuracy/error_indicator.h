#ifndef ledg_accuracy_error_indicator_h
#define ledg_accuracy_error_indicator_h

#include "postprocess/resultants.h"
#include "space/tensor_product.h"

namespace ledg::internal
{
  /// Tells where smaller cells pay: by the energy of the highest Legendre terms of a
  /// solution's curvature, and of its membrane forces. It gives shares, and no errors.
  class ErrorIndicator
  {
  public:
    /// Starts with no share in any cell. It keeps a reference to the @p bending term.
    explicit ErrorIndicator(const Bending &bending);

    /// Adds a part of one motion.
    void
    add(const Snapshot &snapshot);

    /// Ends a motion. Each counts against its own energy, and a cell gets the largest
    /// share.
    void
    end_motion();

    /// By cell of this rank.
    std::vector<double> shares;

  private:
    /// The energy of some fields: in all, and in each cell's highest terms.
    struct Energies
    {
      double              whole = 0;
      std::vector<double> of_tails;
    };

    /// Adds the energies of one @p field, of whose terms @p head keeps the lower ones.
    void
    add_field(const double        *field,
              const Coefficient   &modulus,
              const TensorProduct &head,
              Energies            &energies) const;

    const Bending &bending;
    TensorProduct  curvature_head, membrane_head;
    Energies       of_curvature, of_membrane;
  };
} // namespace ledg::internal

#endif
