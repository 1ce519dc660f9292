#ifndef ledg_mesh_mesh_file_h
#define ledg_mesh_mesh_file_h

#include "mesh/mesh.h"

namespace ledg::internal
{
  /// Fills the triangulation from the description's file, with its circles. Faces that
  /// are in the same groups share a boundary id, which has the names and numbers of them
  /// all. @p result gets the warnings, lines, points and regions. See make_mesh() for @p
  /// check_size.
  template <int dim>
  EdgeNames
  read_mesh_file(dealii::Triangulation<dim, dim>   &triangulation,
                 const MeshDescription             &description,
                 MPI_Comm                           communicator,
                 const std::function<void(double)> &check_size,
                 Mesh                              &result);

  /// The thickness after scaling, if the description's file is the solid of a plate.
  std::optional<double>
  thickness_of_solid(const MeshDescription             &description,
                     MPI_Comm                           communicator,
                     const std::function<void(double)> &check_size);

  /// The boundary ids that go by @p name. Throws an InputError that lists the valid names
  /// if there is none.
  std::vector<unsigned int>
  edges_called(const std::string &name, const EdgeNames &names);
} // namespace ledg::internal

#endif
