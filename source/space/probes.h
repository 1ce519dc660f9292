#ifndef ledg_space_probes_h
#define ledg_space_probes_h

#include "space/space.h"

namespace ledg::internal
{
  /// A field's values at fixed points. Where cells meet, a probe reads their mean.
  class Probes
  {
  public:
    /// Throws an InputError, which starts with @p place, for a point outside the mesh.
    Probes(const Space                 &space,
           const std::vector<Position> &points,
           const std::string           &place);

    std::vector<double>
    read(const double *field) const;

  private:
    /// One of this rank's cells at a probe.
    struct Share
    {
      std::size_t         probe;
      std::size_t         first_unknown;
      std::vector<double> weights;
    };

    MPI_Comm           communicator;
    std::size_t        n_probes;
    std::vector<Share> shares;
  };
} // namespace ledg::internal

#endif
