#include "input/settings.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "import/numbers.h"
#include "input/entries.h"
#include "input/material.h"

#include <ledg/base/errors.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    using Shape = MeshDescription::Shape;

    void
    check_mesh(const Settings &settings)
    {
      const MeshDescription &mesh = settings.mesh;
      if ((mesh.shape == Shape::disc || mesh.shape == Shape::annulus) && mesh.dim != 2)
        settings.fail("Mesh/Shape", "a disc or an annulus needs Dimension = 2");
      if (mesh.shape == Shape::annulus && mesh.inner_radius >= mesh.radius)
        settings.fail("Mesh/Inner radius", "must be less than Mesh/Radius");
      if (mesh.shape == Shape::file && mesh.file.path.empty())
        settings.fail("Mesh/File", "is needed for Shape = file");
      if (mesh.shape == Shape::file && !mesh.circles.empty() && mesh.dim != 2)
        settings.fail("Mesh/Circles", "needs Dimension = 2");
      for (unsigned int d = 0; mesh.shape == Shape::box && d < mesh.dim; ++d)
        if (mesh.box.upper[d] <= mesh.box.lower[d])
          settings.fail("Mesh/Upper corner",
                        "must lie above Mesh/Lower corner in every direction");
      if (mesh.shape != Shape::box && !settings.study_cells.empty())
        settings.fail("Convergence/Cells", "is for boxes. Use Convergence/Refinements.");
      if (settings.equation.model == Model::kirchhoff && mesh.dim != 2)
        settings.fail("Equation/Model",
                      "kirchhoff needs Dimension = 2. A beam is the biharmonic model "
                      "with Dimension = 1.");
    }

    /// All names of edges, regions and points that the entries use, for the mesh file's
    /// reader.
    std::set<std::string>
    names_in(const Settings &settings)
    {
      std::vector<std::string> names = settings.mesh.circles;
      for (const auto &[name, condition] : settings.conditions)
        names.push_back(name);
      for (const Region &region : settings.regions)
        names.push_back(region.name);
      const Attachments &given = settings.attachments;
      const auto         add   = [&](const auto &items) {
        for (const auto &item : items)
          names.push_back(item.name);
      };
      for (const auto *items : {&given.forces, &given.supports, &settings.probes})
        add(*items);
      for (const auto *items : {&given.tractions, &given.held_in_plane})
        add(*items);
      for (const PointList &list : given.point_lists)
        add(list.items);
      for (const EdgeList &list : given.edge_lists)
        add(list.items);
      std::set<std::string> result;
      for (const std::string &name : names)
        if (!name.empty())
          result.insert(canonical(name));
      // No picture has room for more numbers than this.
      constexpr long most_numbers = 100000;
      for (const std::string &name : names)
        if (const std::optional<std::array<long, 2>> range = range_in(name))
          for (long number = (*range)[0]; number <= std::min((*range)[1], most_numbers);
               ++number)
            result.insert(std::to_string(number));
      return result;
    }

    void
    check_class_for_f(Settings &settings)
    {
      if (settings.manufactured)
        settings.fail("Equation/Forcing",
                      "manufactured needs f as a formula, not as a class");
      if (!settings.nonlinearity.expression.is(0))
        settings.warnings.push_back(
          settings.places.at("Equation/Nonlinearity") +
          " has no effect, since the program gives f as a class");

      const Nonlinearity  &f = *settings.equation.nonlinearity;
      constexpr std::array trials{-1e3, -1., -1e-3, 1e-3, 1., 1e3};
      if (settings.analysis == Settings::Analysis::harmonic &&
          std::any_of(trials.begin(), trials.end(), [&](const double u) {
            return f.derivative(u) != f.derivative(0);
          }))
        settings.warnings.emplace_back(
          "Analysis = harmonic is linear, so it takes only the slope of f at u = 0. For "
          "the whole f, use a transient run.");
    }

    /// Refuses what the analysis cannot do.
    void
    check_analysis(const Settings &settings)
    {
      using Analysis      = Settings::Analysis;
      const bool harmonic = settings.analysis == Analysis::harmonic;
      if (harmonic && settings.frequencies.empty())
        settings.fail("Harmonic/Frequencies", "is needed for Analysis = harmonic");
      if (harmonic && settings.manufactured)
        settings.fail("Equation/Forcing", "manufactured is not for Analysis = harmonic");
      if (harmonic &&
          depends_on(derivative(settings.nonlinearity.expression, variables::u),
                     variables::u))
        settings.fail(
          "Equation/Nonlinearity",
          "Analysis = harmonic is linear. Set this to 0, or use a transient run.");
      const bool has_losses =
        settings.dissipation > 0 || settings.flux == "sommerfeld" ||
        settings.beta[0] + settings.beta[1] + settings.tau[0] + settings.tau[1] > 0;
      if ((harmonic || settings.is_modal) && has_losses)
        settings.fail(
          settings.dissipation > 0 ? "Boundary/Dissipation" : "Discretization/Flux",
          "Analysis = harmonic and Method = modal have no losses in fluxes and supports");
      if (settings.about_equilibrium &&
          (harmonic || settings.analysis == Analysis::buckling))
        settings.fail("Modes/About", "equilibrium is only for Analysis = modes");
      if (settings.steps_on_mesh() && !settings.damping_ratio.expression.is(0))
        settings.fail(
          "Modes/Damping ratio",
          "is for Method = modal and Analysis = harmonic. Use Equation/Damping and "
          "Equation/Stiffness damping.");
      if (settings.analysis == Analysis::buckling && !settings.equation.tension &&
          settings.attachments.tractions.empty())
        settings.fail("Equation/Tension",
                      "it or a Boundary/Traction is needed for Analysis = buckling. "
                      "Negative values compress.");
    }

    /// Refuses the terms that do not go together.
    void
    check_terms(const Settings &settings)
    {
      const bool harmonic = settings.analysis == Settings::Analysis::harmonic;
      if (settings.equation.is_von_karman && !has_material(settings))
        settings.fail("Equation/Model",
                      "von karman needs the section Material, for the thickness");
      if (settings.equation.is_von_karman && harmonic)
        settings.fail("Equation/Model",
                      "Analysis = harmonic is linear, and von karman is not");
      if (settings.manufactured &&
          (settings.equation.is_von_karman || !settings.attachments.tractions.empty()))
        settings.fail("Equation/Forcing",
                      "manufactured is not for von karman or a Traction, whose membrane "
                      "forces have no formula");
      if (settings.mesh.dim == 3 && !settings.attachments.tractions.empty())
        settings.fail("Boundary/Traction", "needs Dimension = 1 or 2");

      for (const auto &[entry, action, items] : settings.attachments.edge_lists)
        if (settings.manufactured && is_load(action) && !items.empty())
          settings.fail(entry,
                        "comes from the exact solution, with Forcing = manufactured");
    }

    void
    derive_from_exact_solution(Settings &settings)
    {
      auto &[u, v, w] = settings.exact;
      if (!u && (v || w))
        settings.fail("Exact solution/Displacement",
                      "is needed when the Velocity or the Laplacian is given");
      if (!u && settings.manufactured)
        settings.fail("Equation/Forcing",
                      "manufactured needs Exact solution/Displacement");
      if (!u)
        return;

      const unsigned int dim = settings.mesh.dim;
      if (!is_smooth_in_space(u->expression) && (settings.manufactured || !w))
        settings.warnings.push_back(u->place +
                                    ": it is differentiated piece by piece, which misses "
                                    "what its kinks and jumps add");
      if (const Material &material = settings.equation.material;
          settings.manufactured &&
          !is_smooth_in_space(material.stiffness.expression + material.moduli[0] +
                              material.moduli[5]))
        settings.warnings.push_back(
          material.stiffness.place +
          ": for the manufactured forcing it is differentiated piece by piece, which "
          "misses what its kinks and jumps add");
      if (!v)
        v = u->derived(derivative(u->expression, variables::t), "the velocity");
      if (!w)
        w = u->derived(laplacian(u->expression, dim), "the Laplacian");
      if (settings.manufactured)
        settings.equation.forcing = settings.equation.forcing_for(
          *u, settings.nonlinearity.expression, dim, !settings.is_transient());
    }
  } // namespace

  Settings::Settings(const Parameters &given, std::shared_ptr<const Nonlinearity> f)
    : parameters(given)
    , has_own_nonlinearity(f != nullptr)
  {
    equation.nonlinearity = std::move(f);
    read_entries(given);

    if (has_material(*this))
      change_default(given, "Equation/Foundation stiffness", "0");
    // These would make explicit steps tiny.
    if (equation.stiffness_damping > 0 || accuracy)
      change_default(given, "Time/Method", "implicit");
    // With an exact solution, steps on the mesh have their errors already.
    estimates_error &= !steps_on_mesh() || accuracy || !exact[field::u];
    if (is_modal && is_auto("Modes/Count"))
      n_modes = std::max(n_modes, initial_mode);

    complete_material(*this);
    find_unused_entries(given);
    mesh.file.names = names_in(*this);
    check_mesh(*this);
    check_analysis(*this);
    check_terms(*this);
    if (has_own_nonlinearity)
      check_class_for_f(*this);
    else if (!varies_in_space(nonlinearity.expression))
      equation.nonlinearity = make_nonlinearity(nonlinearity);
    derive_from_exact_solution(*this);
  }

  void
  Settings::read_entries(const Parameters &given)
  {
    for (const Entry &entry : entries())
      {
        const Value value(given, entry.name, constants, regions, meanings[entry.name]);
        places[entry.name] = value.place;
        const bool is_left =
          entry.fallback_for_auto != nullptr && canonical(value.text) == "auto";
        entry.read(is_left ? value.with(entry.fallback_for_auto) : value, *this);

        if (is_left)
          left_to_ledg.insert(entry.name);
        const std::vector<std::string> &more = meanings[entry.name].warnings;
        warnings.insert(warnings.end(), more.begin(), more.end());
        if (is_left || value.is_default(entry.plain_default()))
          defaults.insert(entry.name);
      }
  }

  void
  Settings::change_default(const Parameters  &given,
                           const std::string &name,
                           const std::string &text)
  {
    for (const Entry &entry : entries())
      if (entry.name == name && defaults.erase(name) > 0)
        {
          meanings[name] = {};
          entry.read(Value(given, name, constants, regions, meanings[name]).with(text),
                     *this);
          parameters.set(name, text);
        }
  }

  void
  Settings::find_unused_entries(const Parameters &given)
  {
    for (const Entry &entry : entries())
      {
        const bool is_set =
          !is_auto(entry.name) && given.get(entry.name) != entry.plain_default();
        if (!is_set || entry.needs.holds == nullptr || entry.needs.holds(*this))
          continue;
        if (entry.needs.is_harmless)
          unused.push_back(entry.name);
        else
          warnings.push_back(places[entry.name] + " has no effect without " +
                             entry.needs.text);
      }

    const bool is_beam_along_grain = mesh.dim == 1 && has_material(*this) &&
                                     material_entries.grain_angle.expression.is(0);
    if (is_beam_along_grain && defaults.count("Equation/Poisson ratio") == 0)
      unused.emplace_back("Material/Poisson ratio");
  }

  bool
  Settings::is_transient() const
  {
    return analysis == Analysis::transient;
  }

  bool
  Settings::steps_on_mesh() const
  {
    return is_transient() && !is_modal;
  }

  double
  Settings::duration() const
  {
    return is_transient() ? end_time : 0;
  }

  const std::optional<Formula> &
  Settings::initial_formula(const unsigned int f) const
  {
    return initial[f] ? initial[f] : exact[f];
  }

  StepRequest
  Settings::step_request(const double cell_size) const
  {
    StepRequest request;
    request.method             = method;
    request.end_time           = end_time;
    request.accuracy           = time_accuracy;
    request.tolerance          = tolerance;
    request.longest_step       = longest_step;
    request.step_multiple      = step_multiple;
    request.n_samples          = n_samples;
    request.n_frames           = n_frames;
    request.has_exact_solution = exact[field::u].has_value();
    request.f_is_smooth =
      !has_own_nonlinearity && is_smooth_in_space(nonlinearity.expression);
    request.f_varies          = varies_in_space(nonlinearity.expression);
    request.place_of_step     = places.at("Time/Step");
    request.place_of_accuracy = places.at("Time/Accuracy");
    request.place_of_method   = places.at("Time/Method");

    if (step)
      {
        const double length =
          substitute(step->expression, {{Expression::variable(0), cell_size}}).value();
        if (!(length > 0 && std::isfinite(length)))
          fail("Time/Step", concat("must be positive, but is ", length));
        request.step = length;
      }
    return request;
  }

  bool
  Settings::is_auto(const std::string &entry) const
  {
    return left_to_ledg.count(entry) > 0;
  }

  bool
  Settings::has_auto_cells() const
  {
    return is_auto("Mesh/Refinements") && study_cells.empty() &&
           study_refinements.empty() &&
           (mesh.shape == Shape::box ?
              is_auto("Mesh/Cells") :
              mesh.shape != Shape::file || mesh.file.is_drawing());
  }

  bool
  Settings::has_auto_mesh() const
  {
    const bool studies_scheme = exact[field::u] || !study_degrees.empty() ||
                                stabilization || quadrature_points ||
                                projection == Projection::radau;
    return has_auto_cells() && is_auto("Discretization/Degree") &&
           !(step && analysis == Analysis::transient) && !studies_scheme;
  }

  bool
  Settings::needs_equal_cells() const
  {
    return projection == Projection::radau || stabilization;
  }

  bool
  Settings::counts_modes() const
  {
    return is_modal || analysis == Analysis::modes || analysis == Analysis::buckling;
  }

  bool
  Settings::has_loads() const
  {
    return analysis == Analysis::modes ? about_equilibrium :
                                         analysis != Analysis::buckling;
  }

  bool
  Settings::has_inertia() const
  {
    return analysis != Analysis::statics && analysis != Analysis::buckling;
  }

  bool
  Settings::has_moving_forces() const
  {
    const std::vector<PointItem> &forces = attachments.forces;
    return analysis == Analysis::transient &&
           std::any_of(forces.begin(), forces.end(), std::mem_fn(&PointItem::moves));
  }

  void
  Settings::fail(const std::string &entry, const std::string &reason) const
  {
    throw InputError(places.at(entry) + ": " + reason);
  }

} // namespace ledg::internal
