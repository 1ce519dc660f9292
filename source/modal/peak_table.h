#ifndef ledg_modal_peak_table_h
#define ledg_modal_peak_table_h

#include "modal/modal_model.h"
#include "postprocess/peaks.h"

namespace ledg::internal
{
  /// The largest deflection and stress of a sum of fields, from a table of their values
  /// on a lattice. The fields are the modes, and then the static responses to the loads.
  class PeakTable
  {
  public:
    using Vector = std::vector<double>;

    /// The table covers the places in which the @p peaks are sought. It keeps a reference
    /// to the @p resultants.
    PeakTable(const ModalModel &model, const Resultants &resultants, const Peaks &peaks);

    /// The sizes of the sum with these @p factors, of which the last ones may be left
    /// out. Called on all ranks.
    Peaks::Sizes
    operator()(const Vector &factors) const;

    /// |u| and the stress at the lattice's points on this rank.
    using Profile = std::array<Vector, 2>;

    /// The profile of a state on the mesh.
    Profile
    profile_of(const Snapshot &snapshot) const;

    /// The largest sizes in a @p profile, over all ranks.
    Peaks::Sizes
    largest(const Profile &profile) const;

    /// Whether it has a table. Moving loads and supports have no fixed shapes, so then
    /// only the `maxima` are known.
    const bool is_tabulated;
    /// The largest u and stress of each field by itself.
    std::array<Vector, 2> maxima;
    /// The stress of the tension alone.
    double of_tension = 0;
    /// The multiplications that one call takes.
    double work = 0;

  private:
    /// u and the quantities of the stress, at the lattice's points on this rank.
    Resultants::Arrays
    on_lattice(const Snapshot &snapshot) const;

    /// The profile of the @p quantities that on_lattice() gives.
    Profile
    profile_of(const Resultants::Arrays &quantities) const;

    const Space      &space;
    const Resultants &resultants;
    Lattice           lattice, stress_lattice;
    /// Those of the Resultants that the stress depends on, and the cells in which it
    /// counts.
    std::vector<std::size_t> parts;
    std::vector<std::size_t> stressed_cells;

    /// By field: u, and then the parts that bending has a share in. Single precision
    /// halves the traffic, and is far finer than the lattice.
    std::vector<std::vector<float>> rows;
    std::size_t                     n_bending_parts = 0;
    /// With only the tension in them.
    mutable Resultants::Arrays values;
    mutable std::vector<float> sums;
  };
} // namespace ledg::internal

#endif
