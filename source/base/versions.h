#ifndef ledg_base_versions_h
#define ledg_base_versions_h

#include <deal.II/base/config.h>

#include <mpi.h>

namespace ledg::internal
{
  // What deal.II has renamed since 9.4.

  /// The ranks that share a triangulation.
  template <typename Triangulation>
  MPI_Comm
  communicator_of(const Triangulation &triangulation)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    return triangulation.get_mpi_communicator();
#else
    return triangulation.get_communicator();
#endif
  }

  /// The normal at a quadrature point of an FEFaceEvaluation.
  template <typename Evaluation>
  auto
  normal_of(const Evaluation &face, const unsigned int point)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    return face.normal_vector(point);
#else
    return face.get_normal_vector(point);
#endif
  }

  /// The orientation of two periodic faces that a shift takes into each other.
  constexpr unsigned char standard_orientation = DEAL_II_VERSION_GTE(9, 7, 0) ? 0 : 1;
} // namespace ledg::internal

#endif
