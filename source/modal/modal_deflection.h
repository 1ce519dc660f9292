#ifndef ledg_modal_modal_deflection_h
#define ledg_modal_modal_deflection_h

#include "modal/modal_basis.h"

namespace ledg::internal
{
  /// Tells from the modes' amplitudes when u is farther than ever from all combinations
  /// of some planes. See ModelError::bending_norm().
  class ModalDeflection
  {
  public:
    /// Starts without a record. The @p planes are orthonormal. The modes before the @p
    /// first do not count.
    ModalDeflection(const ModalBasis         &basis,
                    const std::vector<Field> &planes,
                    std::size_t               first);

    /// Returns whether these amplitudes beat the record, and if so makes them the record.
    bool
    take_if_record(const std::vector<double> &q);

  private:
    std::vector<std::vector<double>> amplitudes_of_planes;
    std::size_t                      first;
    double                           largest_square = 0;
  };
} // namespace ledg::internal

#endif
