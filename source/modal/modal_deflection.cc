#include "modal/modal_deflection.h"

#include "base/arrays.h"

namespace ledg::internal
{
  ModalDeflection::ModalDeflection(const ModalBasis         &basis,
                                   const std::vector<Field> &planes,
                                   const std::size_t         first)
    : first(first)
  {
    amplitudes_of_planes.reserve(planes.size());
    for (const Field &plane : planes)
      amplitudes_of_planes.push_back(basis.coordinates(plane));
  }

  bool
  ModalDeflection::take_if_record(const std::vector<double> &q)
  {
    const std::size_t n      = q.size() - first;
    double            square = dot(q.data() + first, q.data() + first, n);
    for (const std::vector<double> &plane : amplitudes_of_planes)
      square -= std::pow(dot(plane.data() + first, q.data() + first, n), 2);
    if (!(square > largest_square))
      return false;
    largest_square = square;
    return true;
  }
} // namespace ledg::internal
