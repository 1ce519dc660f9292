#ifndef ledg_postprocess_resultants_h
#define ledg_postprocess_resultants_h

#include "bending/bending.h"
#include "postprocess/quantity.h"
#include "postprocess/snapshot.h"
#include "space/cell_gradient.h"
#include "space/probes.h"

namespace ledg::internal
{
  /// Values at some points, by the name of each quantity.
  using NamedValues = std::vector<std::pair<std::string, std::vector<double>>>;

  /// The quantities that engineers read: moments, shear forces, membrane forces and
  /// stresses. The biharmonic model has them only for beams.
  class Resultants
  {
  public:
    using Arrays = std::vector<std::vector<double>>;

    /// Names the quantities of this model. The @p section has the thickness and the
    /// width, and is null without a Material.
    Resultants(const std::shared_ptr<const Bending> &bending,
               bool                                  has_membrane,
               const std::shared_ptr<const Section> &section);

    /// The resultants for snapshots that have membrane forces.
    Resultants
    with_membrane() const
    {
      return {bending, true, section};
    }

    /// Of the quantities, like "Mxx". All are linear in the state.
    std::vector<std::string> names;

    /// The quantities at a chunk's nodes. The shear forces are the dearest, and stay 0
    /// unless they are asked for.
    Arrays
    at_nodes(const Snapshot &snapshot, const Chunk &chunk, bool with_shear = true) const;

    /// The quantities at some @p points, and with a Material the "stress".
    NamedValues
    at(const Probes &points, const Snapshot &snapshot) const;

    /// The name of what a run seeks the largest of: "stress" with a Material, else
    /// "moment", or empty if there are no quantities.
    std::string
    intensity_name() const;

    /// Which of the quantities that depends on.
    std::vector<std::size_t>
    intensity_parts() const;

    /// That value at a @p point, from the @p quantities: von Mises' stress on the surface
    /// where it is larger, or the largest principal moment.
    double
    intensity(const Arrays &quantities, std::size_t point) const;

    /// The largest bending stress that a unit moment makes in a cell. 1 without a
    /// Material.
    double
    stress_per_moment(std::size_t cell) const;

  private:
    std::shared_ptr<const Bending> bending;
    bool                           has_membrane;
    std::shared_ptr<const Section> section;
    /// Of a tensor: 1 for a beam, and 3 for a plate.
    std::size_t n_parts = 0;
    /// Where the quantities of each kind start.
    std::size_t shears = 0, stresses = 0, forces = 0, membrane_stresses = 0;
    mutable std::optional<CellGradient> gradient;
  };
} // namespace ledg::internal

#endif
