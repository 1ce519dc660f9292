#include "modal/peak_table.h"

#include "base/collective.h"

namespace ledg::internal
{
  namespace
  {
    /// The lattice is PeakSearch's, unless that would put more points than this to a
    /// mode's half wave. So many miss the top of the highest mode by 5% at most.
    constexpr double points_per_half_wave = 5;

    unsigned int
    lattice_size(const Space &space, const std::size_t n_modes)
    {
      // Few modes leave the cells to say how fast the stress changes.
      const double half_waves =
        std::pow(static_cast<double>(std::max<std::size_t>(n_modes, 100)) /
                   static_cast<double>(space.n_global_cells),
                 1. / space.dim);
      return std::min(
        PeakSearch::lattice_size(space),
        1 + static_cast<unsigned int>(std::ceil(points_per_half_wave * half_waves)));
    }
  } // namespace

  PeakTable::PeakTable(const ModalModel &model,
                       const Resultants &resultants,
                       const Peaks      &peaks)
    : is_tabulated(model.loads.stay_in_place())
    , space(model.structure.space)
    , resultants(resultants)
    , lattice(space, lattice_size(space, model.basis.size()))
    , stress_lattice(space, lattice_size(space, model.basis.size()), peaks.excluded())
    , parts(resultants.intensity_parts())
  {
    for (std::size_t c = 0; c < space.n_cells(); ++c)
      if (peaks.seeks_stress() && !peaks.excluded().cover(c))
        stressed_cells.push_back(c);
    std::sort(parts.begin(), parts.end());
    if (!parts.empty())
      n_bending_parts = space.dim == 1 ? 1 : 3;

    State state = model.structure.dynamics.bending->make_state();
    for (std::size_t k = 0; k < model.basis.size() + model.loads.responses.size(); ++k)
      {
        state.block(field::u) = k < model.basis.size() ?
                                  model.basis.shape(k) :
                                  model.loads.responses[k - model.basis.size()];
        model.structure.dynamics.derive_curvature(state);
        values                   = on_lattice({&state});
        const Peaks::Sizes sizes = largest(profile_of(values));
        maxima[0].push_back(sizes[0]);
        maxima[1].push_back(sizes[1]);
        if (!is_tabulated)
          continue;

        std::vector<float> &row = rows.emplace_back();
        const auto          add = [&](const Vector &part, const double size) {
          for (const double value : part)
            row.push_back(static_cast<float>(value / (size > 0 ? size : 1)));
        };
        add(values.back(), sizes[0]);
        for (std::size_t j = 0; j < n_bending_parts; ++j)
          add(values[parts[j]], sizes[1]);
        work += sum_over_ranks(static_cast<double>(row.size()), space.communicator);
      }

    state      = 0;
    values     = on_lattice({&state, State(), model.structure.prestress.forces});
    of_tension = largest(profile_of(values))[1];
  }

  Peaks::Sizes
  PeakTable::operator()(const Vector &factors) const
  {
    // Each half of a row has been divided by its maximum, and so is each sum, since the
    // range of a float is small.
    const std::size_t n_of_u = values.back().size();
    sums.assign(rows[0].size(), 0.F);
    Peaks::Sizes units{};
    for (const unsigned int m : {0, 1})
      {
        for (std::size_t k = 0; k < factors.size(); ++k)
          units[m] += std::abs(factors[k]) * maxima[m][k];
        const std::size_t end = m == 0 ? n_of_u : sums.size();
        // A smaller share would be lost in a float.
        for (std::size_t k = 0; k < factors.size(); ++k)
          if (const double share = factors[k] * maxima[m][k];
              std::abs(share) > 1e-7 * units[m])
            {
              const auto   factor = static_cast<float>(share / units[m]);
              const float *row    = rows[k].data();
              float       *sum    = sums.data();
#pragma omp simd
              for (std::size_t i = m * n_of_u; i < end; ++i)
                sum[i] += factor * row[i];
            }
      }

    const float *sum = sums.data();
    for (double &u : values.back())
      u = units[0] * *sum++;
    for (std::size_t j = 0; j < n_bending_parts; ++j)
      for (double &value : values[parts[j]])
        value = units[1] * *sum++;
    return largest(profile_of(values));
  }

  // The quantities keep the places that they have in the Resultants, and u comes last.
  Resultants::Arrays
  PeakTable::on_lattice(const Snapshot &snapshot) const
  {
    const std::size_t per_cell = lattice.points_per_cell;

    Resultants::Arrays result(resultants.names.size() + 1);
    result.back().resize(space.n_cells() * per_cell);
    lattice.interpolate(
      space.whole(), snapshot.state().block(field::u).begin(), result.back().data());
    for (const std::size_t k : parts)
      result[k].resize(stressed_cells.size() * per_cell);
    for (std::size_t i = 0; i < stressed_cells.size(); ++i)
      {
        const Chunk              cell  = space.chunk_of(stressed_cells[i]);
        const Resultants::Arrays nodal = resultants.at_nodes(snapshot, cell, false);
        for (const std::size_t k : parts)
          stress_lattice.interpolate(cell, nodal[k].data(), &result[k][i * per_cell]);
      }
    return result;
  }

  PeakTable::Profile
  PeakTable::profile_of(const Snapshot &snapshot) const
  {
    return profile_of(on_lattice(snapshot));
  }

  PeakTable::Profile
  PeakTable::profile_of(const Resultants::Arrays &quantities) const
  {
    Profile profile{
      {quantities.back(), Vector(parts.empty() ? 0 : quantities[parts[0]].size())}};
    for (double &u : profile[0])
      u = std::abs(u);
    for (std::size_t p = 0; p < profile[1].size(); ++p)
      profile[1][p] = resultants.intensity(quantities, p);
    return profile;
  }

  Peaks::Sizes
  PeakTable::largest(const Profile &profile) const
  {
    Peaks::Sizes sizes{};
    for (const unsigned int m : {0, 1})
      for (const double value : profile[m])
        sizes[m] = std::max(sizes[m], value);
    MPI_Allreduce(
      MPI_IN_PLACE, sizes.data(), sizes.size(), MPI_DOUBLE, MPI_MAX, space.communicator);
    return sizes;
  }
} // namespace ledg::internal
