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
    read_settings(const Parameters &parameters, const Extensions &extensions)
    {
      Settings settings(parameters, extensions.nonlinearity);
      extensions.variant.discretization.apply_to(settings);
      if (extensions.variant.adjust)
        extensions.variant.adjust(settings);
      settings.mesh.file.cache = extensions.imports;
      for (const auto &[edge, support] : extensions.supports)
        settings.mesh.file.names.insert(canonical(edge));
      if (const auto &f = settings.equation.nonlinearity;
          f && !std::isfinite(f->value(0)))
        settings.fail("Equation/Nonlinearity",
                      "'" + f->name() + "' gives NaN or infinity at u = 0");
      return settings;
    }

    Mesh
    mesh_for(const Settings   &settings,
             const Extensions &extensions,
             MPI_Comm          communicator)
    {
      MeshDescription description = settings.mesh;
      if (!extensions.make_mesh && description.shape == MeshDescription::Shape::box)
        description.box.periodic = periodic_directions(settings);
      Mesh mesh =
        extensions.make_mesh ?
          extensions.make_mesh() :
          make_mesh(description, communicator, size_check(settings, communicator));
      encode_regions(settings, mesh);
      return mesh;
    }

    /// deal.II finds fault with a mesh only when it refines or maps it.
    Space
    space_for(const Settings   &settings,
              const Extensions &extensions,
              MPI_Comm          communicator)
    {
      try
        {
          return {mesh_for(settings, extensions, communicator), settings.degree};
        }
      catch (const dealii::ExceptionBase &error)
        {
          // One rank alone may have met it.
          if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
            throw;
          std::ostringstream reason;
          error.print_info(reason);
          throw InputError("Mesh: deal.II cannot use it. If a curved edge cuts through a "
                           "cell, use smaller cells there. (" +
                           abridged(canonical(reason.str())) + ")");
        }
    }

    std::shared_ptr<const Flux>
    flux_for(const Settings &settings)
    {
      if (settings.flux == "alternating")
        return std::make_shared<AlternatingFlux>();
      if (settings.flux == "central")
        return std::make_shared<CentralFlux>();
      if (settings.flux == "sommerfeld")
        return std::make_shared<SommerfeldFlux>(settings.xi);
      return std::make_shared<GeneralFlux>(settings.alpha, settings.beta, settings.tau);
    }

    Stabilization
    stabilization_for(const Settings &settings, const Mesh &mesh)
    {
      if (settings.stabilization)
        return *settings.stabilization;
      if (mesh.box && mesh.edges.empty() && settings.is_transient())
        return Stabilization::none;
      if (mesh.box && settings.degree <= 2)
        return Stabilization::edges;
      if (settings.degree == 1)
        settings.fail(
          "Discretization/Degree",
          "degree 1 does not converge on meshes other than boxes. Use 3 or more.");
      return Stabilization::all;
    }

    StressBreaks
    stress_breaks_of(const Setup &setup)
    {
      StressBreaks all{find_singularities(setup.settings, setup.space, setup.supports),
                       {}};
      for (const Singularity &found :
           setup.extensions.variant.discretization.singularities)
        all.unbounded.push_back(found);

      const auto add_breaks = [&](const EdgeItems &items, const EdgeQuantity quantity) {
        if (setup.space.dim == 2 && !setup.settings.manufactured)
          add_edge_breaks(
            items, quantity, setup.settings.end_time, setup.space, setup.supports, all);
      };
      const EdgeConditions &edges = setup.structure.edges;
      for (const auto &[action, quantity] :
           {std::pair(EdgeAction::displacement, EdgeQuantity::displacement),
            {EdgeAction::slope, EdgeQuantity::slope},
            {EdgeAction::moment, EdgeQuantity::moment},
            {EdgeAction::resists_slope, EdgeQuantity::moment}})
        if (setup.settings.has_loads() || !is_load(action))
          add_breaks(edges.items_that(action), quantity);
      add_breaks(setup.prestress.tractions, EdgeQuantity::traction);
      add_periodic_images(setup.settings, setup.space, all.unbounded);
      add_periodic_images(setup.settings, setup.space, all.jumps);
      return all;
    }

    std::shared_ptr<Bending>
    bending_for(const Setup &setup, const SampledMaterial &sampled_material)
    {
      const Settings &settings = setup.settings;
      const Equation &equation = sampled_material.equation;
      const Space    &space    = setup.space;
      const double    tension  = settings.analysis == Settings::Analysis::buckling ?
                                   0 :
                                   std::max(setup.prestress.largest, 0.);
      const Scheme    scheme(equation,
                          settings.degree,
                          *setup.flux,
                          setup.supports,
                          setup.stabilization,
                          sampled_material.moduli,
                          tension);

      // Accurate solvers need MatrixFree: it forms a spring's jump before it multiplies
      // by the huge stiffness, and so keeps round-off out of the smooth modes.
      const double condition = std::pow(
        space.diameter * std::pow(settings.degree + 1, 2) / space.smallest_cell, 4);
      const bool box_path =
        settings.allows_box_path && !settings.is_modal && space.mesh.box &&
        equation.model == Model::biharmonic &&
        (!scheme.moduli || scheme.moduli->springs.empty()) && settings.is_transient() &&
        (Method(settings.method).is_explicit() || 1e-18 * condition < settings.tolerance);

      if (!Method(settings.method).is_explicit() && !suits_box_solver(space, scheme))
        size_check(settings, space.communicator, true)(
          static_cast<double>(space.n_global_cells));

      if (!space.mesh.is_even && (space.dim == 1 || space.mesh.is_periodic))
        return make_tabulated_bending(space, scheme);
      return box_path ? make_box_bending(space, scheme) :
                        make_matrix_free_bending(space, scheme);
    }
  } // namespace

  std::string
  Extensions::names() const
  {
    std::vector<std::string> parts;
    if (nonlinearity)
      parts.push_back("f = " + nonlinearity->name());
    if (flux)
      parts.push_back("flux " + flux->name());
    for (const auto &[edge, support] : supports)
      parts.push_back(edge + ": " + support->name());
    return join(parts, "; ");
  }

  Setup::Setup(const Parameters &parameters,
               const Extensions &extensions,
               MPI_Comm          communicator)
    : extensions(extensions)
    , settings(read_settings(parameters, extensions))
    , space(space_for(settings, extensions, communicator))
    , flux(extensions.flux ? extensions.flux : flux_for(settings))
    , supports(supports_for(
        space.mesh, settings, extensions.supports, find_loaded_edges(settings, space)))
    , stabilization(stabilization_for(settings, space.mesh))
    , fine_quadrature(
        space,
        gauss_rule(std::max(settings.degree + 4, settings.quadrature_points.value_or(0))),
        settings.strictness_for_data)
    , probes(space,
             positions_of(at_points(space.mesh, settings.probes)),
             settings.places.at("Output/Probes"))
    , sampled(settings, fine_quadrature, warnings)
    , prestress(settings, fine_quadrature, warnings)
    , structure(settings,
                sampled,
                prestress,
                fine_quadrature,
                bending_for(*this, sampled),
                warnings)
    , resultants(dynamics.bending,
                 (prestress.exists() || equation.is_von_karman) &&
                   settings.analysis != Settings::Analysis::buckling &&
                   settings.analysis != Settings::Analysis::modes,
                 sampled_material.section)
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
    std::vector<double>   computed = fine_quadrature.make_array();
    Sampler(
      fine_quadrature, {*settings.exact[0], *settings.exact[1], *settings.exact[2]}, time)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &exact) {
        const std::size_t n = fine_quadrature.size(chunk);
        for (unsigned int f = 0; f < 3; ++f)
          {
            fine_quadrature.interpolate(
              chunk, state.block(f).begin() + chunk.first, computed.data());
#pragma omp simd
            for (std::size_t p = 0; p < n; ++p)
              computed[p] = (computed[p] - exact[f][p]) * (computed[p] - exact[f][p]);
            squares[f] += fine_quadrature.integral(chunk, computed.data());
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
    result.membrane = prestress.forces;
    if (const auto &stretching = structure.stretching)
      {
        const Stretching::Slopes slopes =
          stretching->slopes(state.block(field::u), time, 1);
        result.membrane =
          sum_of(prestress.membrane->at_nodes(stretching->forces(1, slopes, slopes)),
                 prestress.forces);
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
    return prestress.compresses() ?
             settings.places.at(prestress.entry) +
               ": the plate is compressed beyond buckling, so it does not stay flat. "
               "Analysis = buckling finds the limit." :
             "Equation: with this Foundation stiffness and Nonlinearity, the flat plate "
             "is unstable, and has no frequencies.";
  }

  void
  Setup::require_stability() const
  {
    const auto &f = equation.nonlinearity;
    if (prestress.compresses() && !equation.is_von_karman &&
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
    if (structure.has_mounts || structure.point_supports ||
        settings.attachments.has(
          {EdgeAction::resists_displacement, EdgeAction::resists_slope}))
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
