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

    void
    warn_about_edges(const Setup &setup, std::vector<std::string> &warnings)
    {
      const bool biharmonic =
        setup.settings.equation.model == Model::biharmonic && setup.space.dim == 2;
      std::vector<std::string> free;
      std::vector<std::string> curved;
      std::vector<std::string> polygons;
      for (const auto &[id, support] : setup.supports)
        {
          const Edge &edge   = setup.space.mesh.edges.at(id);
          const bool  hinged = support->fixes_displacement() && !support->fixes_slope();
          if (biharmonic && !support->fixes_displacement() && !support->fixes_slope())
            free.push_back(edge.names[0]);
          if (biharmonic && hinged && edge.curved)
            curved.push_back(edge.names[0]);
          if (hinged && edge.n_shallow_corners >= 2)
            polygons.push_back(edge.names[0]);
        }
      if (!free.empty())
        warnings.push_back("a free edge (" + join(free) +
                           ") of the biharmonic model is not that of a real plate. Set "
                           "Equation/Model = kirchhoff.");
      if (!curved.empty())
        warnings.push_back("a curved hinged edge (" + join(curved) +
                           ") of the biharmonic model is not that of a real plate. Set "
                           "Equation/Model = kirchhoff.");
      if (!polygons.empty())
        warnings.push_back(
          "a hinged edge (" + join(polygons) +
          ") looks like a polygon that stands for a curve. Its corners make the plate "
          "too stiff, however fine the mesh. If it is a circle, name it in "
          "Mesh/Circles.");
    }

    void
    warn_about_stabilization(const Setup &setup, std::vector<std::string> &warnings)
    {
      const Mesh &mesh      = setup.space.mesh;
      const bool  transient = setup.settings.analysis == Settings::Analysis::transient;
      const bool  springs_inside = setup.stabilization == Stabilization::all;
      if (setup.space.degree == 1 &&
          (springs_inside ||
           (setup.stabilization == Stabilization::edges && !mesh.edges.empty())))
        warnings.emplace_back("with springs, degree 1 converges poorly or not at all. "
                              "Raise Discretization/Degree to 3.");
      if (!springs_inside && !mesh.box)
        warnings.emplace_back("meshes other than boxes need Discretization/Stabilization "
                              "= all to converge at full order.");
      else if (!springs_inside && !transient)
        warnings.emplace_back("without Discretization/Stabilization = all, which needs "
                              "degree 3 or more, there may be false modes.");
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

  std::vector<std::string>
  warnings_about(const Setup &setup)
  {
    std::vector<std::string> warnings = setup.settings.warnings;
    warnings.insert(
      warnings.end(), setup.space.mesh.warnings.begin(), setup.space.mesh.warnings.end());
    warn_about_edges(setup, warnings);
    warn_about_stabilization(setup, warnings);

    // The default k = 1 belongs to the paper's units, and is easily left in by mistake.
    const Equation &equation = setup.settings.equation;
    if (setup.settings.places.at("Equation/Foundation stiffness") ==
          "Equation/Foundation stiffness" &&
        equation.foundation == 1 && equation.density != 1 && equation.stiffness != 1)
      warnings.emplace_back("Equation/Foundation stiffness has its default of 1. Set it "
                            "to 0 unless the plate rests on an elastic bed.");
    return warnings;
  }
} // namespace ledg::internal
