// The problems of tests/structure_references.csv.

#include "helpers.h"

namespace ledg::internal
{
  namespace
  {
    const std::string kirchhoff =
      "| Equation/Model = kirchhoff | Equation/Foundation stiffness = 0 |";
    const std::string plate  = kirchhoff + "Analysis = modes | Modes/Count = 4 |";
    const std::string loaded = kirchhoff + "Boundary/Default = hinged |";
    const std::string hinged = plate + "Boundary/Default = hinged |";
    const std::string loose  = plate + "Boundary/Default = free |";
    const std::string centre = "| Output/Probes = 0.5, 0.5 |";
    const std::string spruce =
      "Analysis = modes | Mesh/Upper corner = 0.212, 0.108 | Material/Thickness = 0.0045 "
      "| Material/Mass density = 457 | Material/Young modulus = 13.1e9, 0.881e9 | "
      "Material/Shear modulus = 0.504e9 | Material/Poisson ratio = 0.4 |";
    const std::string shaken =
      loaded + centre + "Analysis = harmonic | Equation/Forcing = 1 |";
  } // namespace

  std::string
  mesh_file(const std::string &name)
  {
    return "| Mesh/Shape = file | Mesh/File = " LEDG_SOURCE_DIR "/tests/meshes/" + name +
           '|';
  }

  std::string
  reference_problem(const std::string &name)
  {
    static const std::map<std::string, std::string> problems = {
      {"free disc", loose + "Mesh/Shape = disc | Modes/Count = 7"},
      {"two free edges",
       loose + "Boundary/Conditions = left: hinged, right: hinged | Modes/Count = 1"},
      {"cantilever square",
       loose + "Boundary/Conditions = left: clamped | Modes/Count = 4"},
      {"stepped",
       hinged + "Equation/Bending stiffness = y > 0.5 ? 8 : 1 | Equation/Density = 1 + "
                "(y > 0.5) | Modes/Count = 1"},
      {"tapered",
       "Analysis = modes | Modes/Count = 4 | Boundary/Default = hinged | "
       "Material/Thickness = 1 + x/2 | Material/Mass density = 1 | Material/Young "
       "modulus = 12*0.91"},
      {"spruce free", spruce + "Boundary/Default = free | Modes/Count = 7"},
      {"spruce clamped", spruce + "Material/Grain angle = 30 | Modes/Count = 4"},
      {"rotational springs", hinged + "Boundary/Rotational springs = all: 20"},
      {"edge springs", loose + "Boundary/Springs = all: 100"},
      {"corner supports", loose + "Points/Supports = 0, 0; 1, 0; 0, 1; 1, 1"},
      {"line support",
       hinged + mesh_file("two_spans.msh") +
         "Boundary/Conditions = pier: hinged | Modes/Count = 2"},
      {"point force",
       loaded + centre + "Analysis = static | Points/Forces = 0.5, 0.5: 1"},
      {"point mass", hinged + "Points/Masses = 0.5, 0.5: 0.25 | Modes/Count = 1"},
      {"edge moment",
       loaded + "Analysis = static | Mesh/Shape = disc | Boundary/Moment = outer: 1 | "
                "Output/Probes = 0, 0"},
      {"tension", plate + "Equation/Tension = 100"},
      {"buckling",
       plate + "Analysis = buckling | Equation/Tension = -1, 0, 0 | Modes/Count = 1"},
      {"shear buckling",
       hinged + "Analysis = buckling | Equation/Tension = 0, 0, 1 | Modes/Count = 1"},
      {"harmonic",
       shaken + "Equation/Damping = 0.5 | Equation/Stiffness damping = 0.001 | "
                "Harmonic/Frequencies = 19/(2*pi)"},
      {"harmonic high",
       shaken + "Equation/Damping = 0.2 | Equation/Stiffness damping = 0.002 | "
                "Harmonic/Frequencies = 60/(2*pi)"},
      {"NAFEMS 13H",
       "Analysis = harmonic | Mesh/Upper corner = 10 | Boundary/Default = hinged | "
       "Output/Probes = 5, 5 | Material/Thickness = 0.05 | Material/Young modulus = "
       "200e9 | Material/Mass density = 8000 | Equation/Forcing = 100 | Equation/Damping "
       "= 0.299*400 | Equation/Stiffness damping = 1.339e-3 | Harmonic/Frequencies = "
       "2.377"},
      {"hinged L", hinged + mesh_file("l_shape.msh") + "Modes/Count = 3"},
      {"clamped L", plate + mesh_file("l_shape.msh") + "Modes/Count = 3"},
      {"hinged ellipse", hinged + mesh_file("ellipse.geo") + "Modes/Count = 3"},
      {"Morley",
       loaded + mesh_file("rhombus.msh") +
         "Analysis = static | Equation/Forcing = 1 | Output/Probes = (2 + sqrt(3))/4, "
         "0.25"}};
    return problems.at(name) + '|';
  }

  std::vector<double>
  reference_figures(const std::string &name, const Result &result)
  {
    if (!result.response.empty())
      return {result.response[0].amplitudes[0], -result.response[0].phases[0]};
    if (!result.probes.empty())
      return result.probes;
    if (!result.buckling_factors.empty())
      return result.buckling_factors;
    std::vector<double> figures;
    for (const double omega : result.frequencies)
      if (omega > 0)
        figures.push_back(name.rfind("spruce", 0) == 0 ? omega / (2 * M_PI) : omega);
    if (name == "free disc")
      return {figures[0], figures[2], figures[3]};
    return figures;
  }

  double
  reference_error(const std::string &name, const Result &result)
  {
    const std::vector<double> expected = reference(name);
    const std::vector<double> found    = reference_figures(name, result);
    double                    error    = found.empty() ? HUGE_VAL : 0;
    for (std::size_t i = 0; i < std::min(found.size(), expected.size()); ++i)
      error = std::max(error, std::abs(found[i] / expected[i] - 1));
    return error;
  }
} // namespace ledg::internal
