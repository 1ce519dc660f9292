#include "analyses/report.h"

#include "base/text.h"

#include <ledg/base/version.h>

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    std::string
    mesh_text(const Setup &setup)
    {
      const MeshDescription &description = setup.settings.mesh;
      const std::string      cells       = concat(", ",
                                       setup.space.n_global_cells,
                                       setup.space.mesh.curved ? " curved" : "",
                                       " cells");
      if (const std::optional<Box> &box = setup.space.mesh.box)
        {
          std::vector<std::string> counts;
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
      if (setup.extensions.make_mesh)
        return "the program's own" + cells;
      if (description.shape == MeshDescription::Shape::file)
        return description.file.filename().string() + cells;
      return description.shape == MeshDescription::Shape::disc ?
               concat("disc of radius ", description.radius, cells) :
               concat("annulus of radii ",
                      description.inner_radius,
                      " and ",
                      description.radius,
                      cells);
    }

    std::string
    edges_text(const Setup &setup)
    {
      std::vector<std::string> edges;
      if (setup.space.mesh.box)
        for (unsigned int id = 0; id < 2 * setup.space.dim; ++id)
          edges.push_back(concat(
            Box::edge_names[id],
            ": ",
            setup.supports.count(id) > 0 ? setup.supports.at(id)->name() : "periodic"));
      else
        for (const auto &[id, support] : setup.supports)
          edges.push_back(setup.space.mesh.edges.at(id).names[0] + ": " +
                          support->name());
      return edges.empty() ? "none" : join(edges);
    }

  } // namespace

  void
  print_header(const Setup &setup, const Console &console)
  {
    constexpr std::array analyses{"transient", "modes", "static"};
    constexpr std::array stabilizations{"none", "edges", "all"};
    const unsigned int   n_ranks =
      dealii::Utilities::MPI::n_mpi_processes(setup.space.communicator);
    Equation equation = setup.settings.equation;
    if (setup.settings.analysis == Settings::Analysis::statics)
      equation.density = equation.damping = 0;

    console.item("ledg " + version(),
                 concat(analyses[static_cast<int>(setup.settings.analysis)],
                        " analysis in ",
                        setup.space.dim,
                        "D"));
    console.item("Equation", equation.text());
    console.item("Model",
                 equation.model == Model::kirchhoff ?
                   concat("kirchhoff, Poisson ratio ", equation.poisson_ratio) :
                   "biharmonic");
    console.item("Mesh", mesh_text(setup));
    console.item("Edges", edges_text(setup));
    console.item("Scheme",
                 concat("degree ",
                        setup.space.degree,
                        ", ",
                        setup.space.n_global_unknowns,
                        " unknowns a field, flux ",
                        setup.flux->name(),
                        ", stabilization ",
                        stabilizations[static_cast<int>(setup.stabilization)]));
    console.item("Operator",
                 concat(setup.dynamics.bending->description(),
                        ", ",
                        n_ranks,
                        n_ranks == 1 ? " MPI rank" : " MPI ranks"));
  }

  void
  print_result(const Result &result, const Console &console)
  {
    std::vector<std::string> errors;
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
      console.item(concat("Probe ", i),
                   concat("u = ", std::setprecision(9), result.probes[i]));
    for (std::size_t i = 0; i < result.frequencies.size(); ++i)
      console.item(concat("Mode ", i + 1),
                   concat(std::setprecision(9),
                          "ω = ",
                          std::left,
                          std::setw(14),
                          result.frequencies[i],
                          result.frequencies[i] / (2 * M_PI),
                          " Hz"));
    console.item("Took",
                 duration(result.setup_seconds) + " to set up, " +
                   duration(result.solve_seconds) + " to solve");
  }

} // namespace ledg::internal
