#include "analyses/setup.h"

#include "algebra/box_solver.h"
#include "base/collective.h"
#include "base/text.h"
#include "input/memory.h"
#include "space/sampler.h"
#include "stepping/method.h"
#include "terms/forcing.h"
#include "terms/foundation.h"
#include "terms/reaction.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    Settings
    read_settings(const Parameters &parameters, const Extensions &extensions)
    {
      Settings settings(parameters);
      if (extensions.nonlinearity)
        {
          if (settings.manufactured)
            settings.fail("Equation/Forcing",
                          "manufactured needs f as a formula, not as a class");
          settings.equation.nonlinearity = extensions.nonlinearity;
        }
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
      if (extensions.make_mesh)
        return extensions.make_mesh();
      MeshDescription description = settings.mesh;
      if (description.shape == MeshDescription::Shape::box)
        description.box.periodic = periodic_directions(settings);
      return make_mesh(description, communicator, size_check(settings, communicator));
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
      if (mesh.box && mesh.edges.empty() &&
          settings.analysis == Settings::Analysis::transient)
        return Stabilization::none;
      if (mesh.box && settings.degree <= 2)
        return Stabilization::edges;
      if (settings.degree == 1)
        settings.fail(
          "Discretization/Degree",
          "degree 1 does not converge on meshes other than boxes. Use 3 or more.");
      return Stabilization::all;
    }

    /// A term that the problem does not use is left out, and costs nothing.
    Terms
    terms_for(const Setup &setup)
    {
      const Settings &settings = setup.settings;
      const Equation &equation = settings.equation;
      const Space    &space    = setup.space;
      const Rule      rule =
        gauss_rule(settings.quadrature_points.value_or(settings.degree + 2));

      Terms terms;
      if (equation.foundation != 0 || equation.damping != 0)
        terms.linear.push_back(
          make_foundation(space, {equation.foundation}, {equation.damping}));
      if (const auto &f = equation.nonlinearity)
        {
          const bool linear = f->polynomial_degree().value_or(2) <= 1;
          terms.nonlinear.push_back(make_reaction(
            space, f, linear && !settings.quadrature_points ? space.nodes : rule));
        }
      if (settings.analysis != Settings::Analysis::modes)
        terms.loads = make_forcing(
          setup.fine_quadrature,
          equation.forcing,
          rule,
          settings.analysis == Settings::Analysis::transient ? settings.end_time : 0);
      return terms;
    }

    Dynamics
    dynamics_for(const Setup &setup)
    {
      const Settings &settings = setup.settings;
      const Equation &equation = settings.equation;
      const Space    &space    = setup.space;
      const Scheme    scheme(
        equation, settings.degree, *setup.flux, setup.supports, setup.stabilization);

      // Accurate solvers need MatrixFree: it forms a spring's jump before it multiplies
      // by the huge stiffness, and so keeps round-off out of the smooth modes.
      const double condition = std::pow(
        space.diameter * std::pow(settings.degree + 1, 2) / space.smallest_cell, 4);
      const bool box_path =
        settings.allows_box_path && space.mesh.box &&
        equation.model == Model::biharmonic &&
        settings.analysis == Settings::Analysis::transient &&
        (Method(settings.method).is_explicit() || 1e-18 * condition < settings.tolerance);

      if (!Method(settings.method).is_explicit() && !suits_box_solver(space, scheme))
        size_check(settings, space.communicator, true)(
          static_cast<double>(space.n_global_cells));

      return {equation,
              box_path ? make_box_bending(space, scheme) :
                         make_matrix_free_bending(space, scheme),
              terms_for(setup)};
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
    : parameters(parameters)
    , extensions(extensions)
    , settings(read_settings(parameters, extensions))
    , space(space_for(settings, extensions, communicator))
    , flux(extensions.flux ? extensions.flux : flux_for(settings))
    , supports(supports_for(space.mesh, settings, extensions.supports))
    , stabilization(stabilization_for(settings, space.mesh))
    , fine_quadrature(
        space,
        gauss_rule(std::max(settings.degree + 4, settings.quadrature_points.value_or(0))))
    , probes(space, settings.probes, settings.places.at("Output/Probes"))
    , dynamics(dynamics_for(*this))
  {}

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
      if (f != field::v || settings.analysis == Settings::Analysis::transient)
        norms[std::string(1, "uvw"[f])] =
          std::sqrt(sum_over_ranks(squares[f], space.communicator));
    return norms;
  }

  Row
  Setup::sample(const double time, const State &state, const Energy &energy) const
  {
    Row row = {{"time", time},
               {"energy", energy.total()},
               {"kinetic", energy.kinetic},
               {"bending", energy.bending},
               {"springs", energy.springs},
               {"foundation", energy.foundation},
               {"nonlinear", energy.nonlinear}};
    for (const auto &[name, norm] : errors(time, state))
      row.emplace_back("error_" + name, norm);
    const std::vector<double> values = probes.read(state.block(field::u).begin());
    for (std::size_t i = 0; i < values.size(); ++i)
      row.emplace_back(concat("probe_", i), values[i]);
    return row;
  }

  std::optional<Frames> Setup::frames_in(const std::filesystem::path &directory) const
{ if (settings.n_frames == 0) return std::nullopt;
return Frames(space, settings.equation, directory, settings.high_order_cells);}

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
} // namespace ledg::internal
