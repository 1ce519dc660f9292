#include "output/report.h"

#include "base/text.h"
#include "import/numbers.h"
#include "input/entries.h"

#include <ledg/base/version.h>

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    std::string
    model_text(const Settings &settings, const Equation &equation)
    {
      if (equation.is_von_karman)
        return "von karman";
      if (equation.model == Model::biharmonic)
        return "biharmonic";
      const bool has_one_ratio =
        settings.material_entries.poisson_ratio.expression.is_constant();
      return concat("kirchhoff",
                    equation.material.is_isotropic ? "" : ", orthotropic",
                    has_one_ratio ? concat(", Poisson ratio ", equation.poisson_ratio) :
                                    "");
    }

    std::string
    mesh_text(const Settings &settings, const Structure &structure)
    {
      const MeshDescription &description = settings.mesh;
      const std::string      cells       = concat(", ",
                                       structure.space.n_global_cells,
                                       structure.space.mesh.curved ? " curved" : "",
                                       " cells");
      if (const std::optional<Box> &box = structure.space.mesh.box)
        {
          std::vector<std::string> counts;
          counts.reserve(description.dim);
          for (unsigned int d = 0; d < description.dim; ++d)
            counts.push_back(std::to_string(box->cells[d]));
          return concat("box from ",
                        position_text(box->lower, description.dim),
                        " to ",
                        position_text(box->upper, description.dim),
                        ", ",
                        join(counts, " x "),
                        " cells");
        }
      if (structure.space.mesh.has_box_edges)
        return "box, with unequal cells" + cells;
      if (structure.has_own_mesh)
        return "the program's own" + cells;
      if (description.shape == MeshDescription::Shape::file)
        return description.file.path.filename().string() + cells + ", from " +
               position_text(
                 structure.space.lower, description.dim, structure.space.diameter) +
               " to " +
               position_text(
                 structure.space.upper, description.dim, structure.space.diameter) +
               (description.dim == 2 ? concat(", area ", structure.space.volume) : "");
      return description.shape == MeshDescription::Shape::disc ?
               concat("disc of radius ", description.radius, cells) :
               concat("annulus of radii ",
                      description.inner_radius,
                      " and ",
                      description.radius,
                      cells);
    }

    /// Like "rim: free". Three or more numbers in a row become "3 to 9: free".
    std::vector<std::string>
    supports_by_name(const Structure &structure)
    {
      std::vector<std::string>    texts;
      std::map<long, std::string> by_number;
      for (const auto &[id, support] : structure.supports)
        if (structure.space.mesh.edges.count(id) > 0 || support->name() != "free")
          {
            const std::string        &name   = structure.space.mesh.edge(id).names[0];
            const std::string         text   = name + ": " + support->name();
            const std::optional<long> number = whole_number(name);
            if (number > 0 && std::to_string(*number) == name &&
                by_number.try_emplace(*number, support->name()).first->second ==
                  support->name())
              continue;
            if (std::count(texts.begin(), texts.end(), text) == 0)
              texts.push_back(text);
          }
      for (auto first = by_number.begin(); first != by_number.end();)
        {
          auto last = first;
          for (auto next = std::next(first);
               next != by_number.end() && next->first - 1 == last->first &&
               next->second == first->second;
               ++next)
            last = next;
          if (last->first - first->first < 2)
            last = first;
          texts.push_back(concat(first->first,
                                 last == first ? "" : concat(" to ", last->first),
                                 ": ",
                                 first->second));
          first = std::next(last);
        }
      return texts;
    }

    std::string
    edges_text(const Structure &structure)
    {
      std::vector<std::string> edges;
      if (structure.space.mesh.has_box_edges)
        for (unsigned int id = 0; id < 2 * structure.space.dim; ++id)
          edges.push_back(concat(Box::edge_names[id],
                                 ": ",
                                 structure.supports.count(id) > 0 ?
                                   structure.supports.at(id)->name() :
                                   "periodic"));
      else
        edges = supports_by_name(structure);
      return edges.empty() ? "none" : abridged(join(edges), 1000);
    }

    std::string
    attachments_text(const Settings &settings)
    {
      std::vector<std::string> parts;
      for (const Entry &entry : entries())
        {
          const auto is_in = [&](const char *section) {
            return entry.name.rfind(section, 0) == 0;
          };
          const bool is_list =
            is_in("Points/") || (is_in("Boundary/") && entry.default_text.empty() &&
                                 entry.name != "Boundary/Conditions");
          if (is_list && !settings.parameters.get(entry.name).empty())
            parts.push_back(entry.name);
        }
      return join(parts);
    }

    /// An @p error to one digit, which is rounded up.
    std::string
    one_digit(const double error)
    {
      const double unit = error > 0 ? std::pow(10, std::floor(std::log10(error))) : 1;
      return concat(
        std::scientific, std::setprecision(0), std::ceil(error / unit - 1e-2) * unit);
    }

    std::string
    error_text(const std::optional<double> error)
    {
      return error ? "   (error " + one_digit(*error) + ')' : "";
    }

    std::optional<double>
    error_of(const Result &result, const std::size_t i)
    {
      return i < result.estimated_errors.size() ?
               std::optional(result.estimated_errors[i]) :
               std::nullopt;
    }

    /// A @p value with so many digits at @p least, and with more if its rounding would
    /// exceed its @p relative_error.
    std::string
    number_text(const double                value,
                const std::optional<double> relative_error,
                const int                   least)
    {
      constexpr double most = 12;
      const double     needed =
        relative_error > 0 ? std::ceil(1 - std::log10(*relative_error)) : 0;
      return concat(
        std::setprecision(static_cast<int>(std::clamp<double>(needed, least, most))),
        value);
    }

    /// Like "14.3996 ± 6e-01".
    std::string
    value_text(const double                value,
               const std::optional<double> uncertainty,
               const int                   least_digits = 6)
    {
      if (!uncertainty)
        return number_text(value, {}, least_digits);
      return number_text(value, *uncertainty / std::abs(value), least_digits) + " ± " +
             one_digit(*uncertainty);
    }

    std::optional<double>
    uncertainty_in(const std::map<std::string, double> &uncertainties,
                   const std::string                   &name)
    {
      const auto found = uncertainties.find(name);
      return found == uncertainties.end() ? std::nullopt : std::optional(found->second);
    }

    /// u, and on the next line the moments, the shear forces and the stress.
    void
    print_probe(const Result &result, const std::size_t probe, const Console &console)
    {
      const auto uncertainty_of = [&](const std::string &name) -> std::optional<double> {
        if (result.uncertainty.probes.empty())
          return std::nullopt;
        return (name == "u" ? result.uncertainty.probes :
                              result.uncertainty.at_probes.at(name))[probe];
      };
      console.item(concat("Probe ", probe),
                   "u = " + value_text(result.probes[probe], uncertainty_of("u"), 9));

      std::vector<std::string> values;
      for (const auto &[name, by_probe] : result.at_probes)
        if (const Quantity quantity = quantity_of(name);
            (quantity == Quantity::moment || quantity == Quantity::shear_force ||
             quantity == Quantity::stress) &&
            !std::isnan(by_probe[probe]))
          values.push_back(name + " = " +
                           value_text(by_probe[probe], uncertainty_of(name)));
      for (std::size_t first = 0; first < values.size(); first += 3)
        console.item("",
                     join({values.begin() + first,
                           values.begin() + std::min(first + 3, values.size())}));
    }

    void
    print_eigenvalues(const Result &result, const Console &console)
    {
      constexpr int n_digits = 9;
      for (std::size_t i = 0; i < result.frequencies.size(); ++i)
        {
          const std::optional<double> error = error_of(result, i);
          const double                omega = result.frequencies[i];
          console.item(concat("Mode ", i + 1),
                       concat("ω = ",
                              std::left,
                              std::setw(13),
                              number_text(omega, error, n_digits),
                              ' ',
                              number_text(omega / (2 * M_PI), error, n_digits),
                              " Hz",
                              error_text(error)));
        }
      for (std::size_t i = 0; i < result.buckling_factors.size(); ++i)
        {
          const std::optional<double> error = error_of(result, i);
          console.item(concat("Factor ", i + 1),
                       number_text(result.buckling_factors[i], error, n_digits) +
                         error_text(error));
        }
    }

    void
    print_response(const Result &result, const Console &console)
    {
      const std::vector<Response> &response = result.response;
      // Of a long list, only the peaks.
      const auto size = [&](const std::size_t i) {
        return response[i].amplitudes.empty() ? 0 : response[i].amplitudes[0];
      };
      const bool is_short = response.size() <= 20;
      const auto is_peak  = [&](const std::size_t i) {
        return i > 0 && i + 1 < response.size() && size(i) > size(i - 1) &&
               size(i) >= size(i + 1);
      };
      for (std::size_t i = 0; i < response.size(); ++i)
        if (is_short || is_peak(i))
          {
            std::vector<std::string> probes;
            probes.reserve(response[i].amplitudes.size());
            for (std::size_t p = 0; p < response[i].amplitudes.size(); ++p)
              probes.push_back(
                concat(number_text(response[i].amplitudes[p], error_of(result, i), 7),
                       " at ",
                       std::setprecision(5),
                       response[i].phases[p],
                       "°"));
            if (!probes.empty())
              console.item(is_short ? "Response" : "Peak",
                           concat(std::setprecision(7),
                                  response[i].hertz,
                                  " Hz: ",
                                  join(probes),
                                  error_text(error_of(result, i))));
          }
    }

    void
    print_peaks(const Result &result, const Console &console)
    {
      for (const auto &[name, peak] : result.largest)
        {
          Position     place     = place_of(peak);
          const double round_off = 1e-9 * distance(place, {});
          for (double &coordinate : place)
            coordinate = std::abs(coordinate) < round_off ? 0 : coordinate;
          console.item(
            "Largest",
            concat(
              name,
              " = ",
              value_text(peak.value, uncertainty_in(result.uncertainty.largest, name)),
              " at ",
              position_text(place, peak.position.size()),
              peak.time ? concat(", t = ", *peak.time) : "",
              peak.hertz ? concat(", ", *peak.hertz, " Hz") : "",
              name == "u" && result.response.empty() ?
                error_text(result.estimated_error) :
                ""));
        }
      std::vector<std::string> places;
      places.reserve(result.singularities.size());
      for (const auto &[x, cause] : result.singularities)
        places.push_back(cause + " at " + position_text({{x[0], x[1]}}, 2));
      if (!places.empty())
        console.item("Unbounded",
                     "the stress grows without bound at " + abridged(join(places)));
    }

    void
    print_reactions(const Result &result, const Console &console)
    {
      double largest = 0;
      for (const auto &[name, force] : result.reactions)
        largest = std::max(largest, std::abs(force));

      std::vector<std::string> forces;
      for (const auto &[name, force] : result.reactions)
        if (std::abs(force) > 1e-12 * largest)
          forces.push_back(concat(
            name,
            ' ',
            value_text(force, uncertainty_in(result.uncertainty.reactions, name))));
      if (forces.empty())
        return;

      std::string when = result.steps ? "   (at the end)" : "";
      if (const auto peak = result.largest.find("u");
          peak != result.largest.end() && peak->second.hertz)
        when = concat("   (amplitudes at ", *peak->second.hertz, " Hz)");
      console.item("Reactions", abridged(join(forces), 1000) + when);
    }

    void
    print_model_error(const Result &result, const Console &console)
    {
      std::vector<std::string> effects;
      for (const char *effect : {"thickness", "stretching", "membrane_stress", "slope"})
        if (const auto found = result.model_error.find(effect);
            found != result.model_error.end() && found->second > 1e-12)
          effects.push_back(
            concat(effect, ' ', std::scientific, std::setprecision(0), found->second));
      if (!effects.empty())
        console.item("Model error", join(effects));
    }
  } // namespace

  void
  print_header(const Settings  &settings,
               const Structure &structure,
               const Console   &console)
  {
    constexpr std::array analyses{"transient", "modes", "static", "buckling", "harmonic"};
    constexpr std::array stabilizations{"none", "edges", "all"};
    const unsigned int   n_ranks =
      dealii::Utilities::MPI::n_mpi_processes(structure.space.communicator);
    Equation equation = structure.dynamics.equation;
    if (settings.analysis == Settings::Analysis::statics)
      {
        equation.density = equation.damping = equation.stiffness_damping = 0;
        equation.material.density = equation.material.damping = {};
      }

    console.item("ledg " + version(),
                 concat(analyses[static_cast<int>(settings.analysis)],
                        " analysis in ",
                        structure.space.dim,
                        "D"));
    console.item("Equation", equation.text());
    console.item("Model", model_text(settings, equation));
    console.item("Mesh", mesh_text(settings, structure));
    for (const std::string &note : structure.space.mesh.notes)
      console.item("Note", note);
    console.item("Edges", edges_text(structure));
    if (const std::string text = attachments_text(settings); !text.empty())
      console.item("With", text);
    if (!settings.unused.empty())
      console.item("No effect", join(settings.unused));
    console.item("Scheme",
                 concat("degree ",
                        structure.space.degree,
                        ", ",
                        structure.space.n_global_unknowns,
                        " unknowns a field, flux ",
                        structure.flux->name(),
                        ", stabilization ",
                        stabilizations[static_cast<int>(structure.stabilization)]));
    console.item("Operator",
                 concat(structure.dynamics.bending->description(),
                        ", ",
                        n_ranks,
                        n_ranks == 1 ? " MPI rank" : " MPI ranks"));
  }

  void
  print_result(const Result &result, const Console &console)
  {
    std::vector<std::string> errors;
    errors.reserve(result.errors.size());
    for (const auto &[name, norm] : result.errors)
      errors.push_back(concat(name, ' ', std::scientific, std::setprecision(4), norm));
    if (!errors.empty())
      console.item("L2 errors", join(errors));
    if (result.initial_energy && result.final_energy)
      console.item("Energy",
                   concat(std::setprecision(13),
                          *result.initial_energy,
                          " at the start, ",
                          *result.final_energy,
                          " at the end"));
    for (std::size_t i = 0; i < result.probes.size(); ++i)
      print_probe(result, i, console);
    print_eigenvalues(result, console);
    print_response(result, console);
    print_peaks(result, console);
    print_reactions(result, console);
    if (result.errors_are_rough)
      console.item("Errors",
                   "are rough, for want of a full check. If that was too dear, raise "
                   "Discretization/Work limit.");
    print_model_error(result, console);
    console.item("Took",
                 duration(result.setup_seconds) + " to set up, " +
                   duration(result.solve_seconds) + " to solve" +
                   (result.check_seconds > 0.05 ?
                      ", " + duration(result.check_seconds) + " to check" :
                      ""));
  }

} // namespace ledg::internal
