#include "analyses/setup.h"

#include "algebra/box_solver.h"
#include "algebra/modes.h"
#include "base/collective.h"
#include "base/text.h"
#include "base/work.h"
#include "input/memory.h"
#include "model/loaded_edges.h"
#include "postprocess/edge_breaks.h"
#include "space/costs.h"
#include "space/sampler.h"
#include "stepping/method.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    Settings
    varied(Settings settings, const Variant &variant)
    {
      variant.discretization.apply_to(settings);
      if (variant.adjust)
        variant.adjust(settings);
      return settings;
    }

    StressBreaks
    stress_breaks_of(const Setup &setup)
    {
      StressBreaks all{
        find_singularities(setup.settings, setup.space, setup.structure.supports), {}};
      for (const Singularity &found : setup.variant.discretization.singularities)
        all.unbounded.push_back(found);

      const auto add_breaks = [&](const EdgeItems &items, const EdgeQuantity quantity) {
        if (setup.space.dim == 2 && !setup.settings.manufactured)
          add_edge_breaks(items,
                          quantity,
                          setup.settings.end_time,
                          setup.space,
                          setup.structure.supports,
                          all);
      };
      const EdgeConditions &edges = setup.structure.edges;
      for (const auto &[action, quantity] :
           {std::pair(EdgeAction::displacement, EdgeQuantity::displacement),
            {EdgeAction::slope, EdgeQuantity::slope},
            {EdgeAction::moment, EdgeQuantity::moment},
            {EdgeAction::resists_slope, EdgeQuantity::moment}})
        if (setup.settings.has_loads() || !is_load(action))
          add_breaks(edges.items_that(action), quantity);
      add_breaks(setup.structure.prestress.tractions, EdgeQuantity::traction);
      add_periodic_images(setup.settings, setup.space, all.unbounded);
      add_periodic_images(setup.settings, setup.space, all.jumps);
      return all;
    }

  } // namespace

  Setup::Setup(const Parameters &parameters,
               const Extensions &extensions,
               MPI_Comm          communicator,
               const Variant    &variant)
    : variant(variant)
    , settings(varied(read_settings(parameters, extensions), variant))
    , structure(settings, extensions, communicator)
    , probes(space,
             positions_of(at_points(space.mesh, settings.probes)),
             settings.places.at("Output/Probes"))
    , resultants(dynamics.bending,
                 (structure.prestress.exists() || equation.is_von_karman) &&
                   settings.analysis != Settings::Analysis::buckling &&
                   settings.analysis != Settings::Analysis::modes,
                 structure.material.section)
    , probes_on_supports(
        settings, dynamics.bending->scheme, structure.edges.motions, probes)
    , stress_breaks(stress_breaks_of(*this))
  {
    count_work(Costs(space).set_up());
  }

  std::map<std::string, double>
  Setup::errors(const double time, const State &state) const
  {
    if (!settings.exact[field::u])
      return {};

    std::array<double, 3> squares{};
    std::vector<double>   computed = structure.fine_quadrature.make_array();
    Sampler(structure.fine_quadrature,
            {*settings.exact[0], *settings.exact[1], *settings.exact[2]},
            time)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &exact) {
        const std::size_t n = structure.fine_quadrature.size(chunk);
        for (unsigned int f = 0; f < 3; ++f)
          {
            structure.fine_quadrature.interpolate(
              chunk, state.block(f).begin() + chunk.first, computed.data());
#pragma omp simd
            for (std::size_t p = 0; p < n; ++p)
              computed[p] = (computed[p] - exact[f][p]) * (computed[p] - exact[f][p]);
            squares[f] += structure.fine_quadrature.integral(chunk, computed.data());
          }
      });

    std::map<std::string, double> norms;
    for (unsigned int f = 0; f < 3; ++f)
      if (f != field::v || settings.is_transient())
        norms[std::string(1, "uvw"[f])] =
          std::sqrt(sum_over_ranks(squares[f], space.communicator));
    return norms;
  }

  Snapshot
  Setup::snapshot(const double time, const State &state) const
  {
    Snapshot result{&state};
    result.membrane = structure.prestress.forces;
    if (const auto &stretching = structure.stretching)
      {
        const Stretching::Slopes slopes =
          stretching->slopes(state.block(field::u), time, 1);
        result.membrane = sum_of(
          structure.prestress.membrane->at_nodes(stretching->forces(1, slopes, slopes)),
          structure.prestress.forces);
      }
    if (structure.moving_edges)
      {
        Lifting moved                = structure.moving_edges->lifting(time);
        moved.fields.block(field::v) = 0;
        result.lifted                = state;
        result.lifted += moved.fields;
      }
    return result;
  }

  std::vector<std::pair<std::string, std::vector<double>>>
  Setup::at_probes(const double    time,
                   const Snapshot &snapshot,
                   const Field    *acceleration) const
  {
    std::vector<std::pair<std::string, std::vector<double>>> readings;
    if (probes.points.empty())
      return readings;
    if (acceleration != nullptr)
      readings = {{"velocity", probes.read(snapshot.state().block(field::v).begin())},
                  {"acceleration", probes.read(acceleration->begin())}};
    for (unsigned int k = 0; k < readings.size(); ++k)
      probes_on_supports.correct(time, k + 1, readings[k].second);

    for (auto &quantity : resultants.at(probes, snapshot))
      readings.push_back(std::move(quantity));
    return readings;
  }

  std::string
  Setup::instability() const
  {
    return structure.prestress.compresses() ?
             settings.places.at(structure.prestress.entry) +
               ": the plate is compressed beyond buckling, so it does not stay flat. "
               "Analysis = buckling finds the limit." :
             "Equation: with this Foundation stiffness and Nonlinearity, the flat plate "
             "is unstable, and has no frequencies.";
  }

  void
  Setup::require_stability() const
  {
    const auto &f = equation.nonlinearity;
    if (structure.prestress.compresses() && !equation.is_von_karman &&
        (!f || f->polynomial_degree().value_or(2) <= 1))
      lowest_modes(dynamics.linearized(), 1, instability());
  }

  Row
  Setup::sample(const double               time,
                const Snapshot            &snapshot,
                const Energy              &energy,
                const Field               *acceleration,
                const std::vector<double> &filtered) const
  {
    const State &state = snapshot.state();
    Row          row   = energy_columns(time, energy);
    for (const auto &[name, norm] : errors(time, state))
      row.emplace_back("error_" + name, norm);
    add_probe_columns("probe", probes.read(state.block(field::u).begin()), row);
    add_probe_columns("filtered", filtered, row);
    for (const auto &[name, values] : at_probes(time, snapshot, acceleration))
      add_probe_columns(name, values, row);
    add_optional_energies(energy, row);
    return row;
  }

  void
  Setup::add_optional_energies(const Energy &energy, Row &row) const
  {
    if (structure.tension)
      row.emplace_back("tension", energy.tension);
    if (structure.has_mounts)
      row.emplace_back("mounts", energy.mounts);
    if (structure.stretching)
      row.emplace_back("stretching", energy.stretching);
  }

  std::optional<Frames>
  Setup::frames_in(const std::filesystem::path &directory) const
  {
    if (settings.n_frames == 0 || directory.empty())
      return std::nullopt;
    return Frames(space, resultants, directory, settings.high_order_cells);
  }

  CsvTable
  Setup::table_in(const std::filesystem::path &directory, const std::string &name) const
  {
    return {file_in(directory, name), space.communicator, {}};
  }

  void
  Setup::read_probes(const double    time,
                     const Snapshot &snapshot,
                     const Field    *acceleration,
                     Result         &result) const
  {
    result.probes = probes.read(snapshot.state().block(field::u).begin());
    for (const auto &[name, values] : at_probes(time, snapshot, acceleration))
      result.at_probes[name] = values;
    if (resultants.names.empty())
      return;
    for (const auto &[x, exponent, cause] : singularities)
      result.singularities.push_back({{x[0], x[1]}, cause});
    for (std::size_t p = 0; p < probes.points.size(); ++p)
      for (auto &[name, values] : result.at_probes)
        if (quantity_of(name) != Quantity::motion &&
            is_singular(probes.points[p], singularities, space))
          values[p] = std::nan("");
  }

  void
  check_formulas(const Setup &setup, const State &state, const double end_time)
  {
    setup.errors(0, state);
    setup.errors(end_time, state);

    // For fixed shapes a time costs next to nothing; a sweep costs as much as a stage.
    std::vector<double> discarded(setup.space.chunk_cells *
                                  setup.space.unknowns_per_cell);
    for (const auto &load : setup.dynamics.terms.loads)
      for (unsigned int i = 0; i <= (end_time > 0 ? 1000 : 0);
           i += load->parts().empty() ? 100 : 1)
        {
          load->set_time(end_time * i / 1000);
          if (i % 100 == 0)
            for (const Chunk &chunk : setup.space.chunks)
              load->add(chunk, 0, discarded.data());
        }
    setup.dynamics.report_faults();
  }

  Row
  energy_columns(const double time, const Energy &energy)
  {
    Row row;
    row.reserve(32);
    row = {{"time", time},
           {"energy", energy.total()},
           {"kinetic", energy.kinetic},
           {"bending", energy.bending},
           {"springs", energy.springs},
           {"foundation", energy.foundation},
           {"nonlinear", energy.nonlinear}};
    return row;
  }

  void
  add_probe_columns(const std::string &name, const std::vector<double> &values, Row &row)
  {
    for (std::size_t i = 0; i < values.size(); ++i)
      row.emplace_back(name + '_' + std::to_string(i), values[i]);
  }
} // namespace ledg::internal
