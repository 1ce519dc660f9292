#include "helpers.h"

namespace ledg::internal::structures_test
{
  namespace
  {
    const std::string open_beam =
      "Dimension = 1 | Equation/Foundation stiffness = 0 | Discretization/Degree = 4 |";
    const std::string hinged_beam = open_beam + "Boundary/Default = hinged |";
    const std::string cantilever =
      open_beam +
      "Analysis = static | Boundary/Conditions = right: free | Output/Probes = 1; 0 |";
    const std::string steel = "| Material/Thickness = 0.01 | Material/Young modulus = "
                              "2e11 | Material/Mass density = 8000 |";

    std::string
    refusal(const std::string &lines)
    {
      return message_of<InputError>([&] { run(lines); });
    }
  } // namespace

  TEST(structures, references)
  {
    // Half a unit of the last digit, where that is more than 1e-5.
    const std::map<std::string, double> tolerances = {
      {"point force", 5e-4}, {"point mass", 5e-4}, {"NAFEMS 13H", 1.2e-5}};
    for (const std::string name : {"stepped",
                                   "tapered",
                                   "spruce free",
                                   "spruce clamped",
                                   "rotational springs",
                                   "edge springs",
                                   "corner supports",
                                   "line support",
                                   "point force",
                                   "point mass",
                                   "edge moment",
                                   "tension",
                                   "buckling",
                                   "shear buckling",
                                   "harmonic",
                                   "harmonic high",
                                   "NAFEMS 13H"})
      {
        const bool   is_box = name != "line support" && name != "edge moment";
        const Result result = run(reference_problem(name) + "Discretization/Degree = 5" +
                                  (is_box ? "" : "| Mesh/Refinements = 2"));
        EXPECT_LE(result.cells, 256);
        EXPECT_LT(reference_error(name, result),
                  tolerances.count(name) > 0 ? tolerances.at(name) : 1e-5)
          << name;
        EXPECT_EQ(numerical_warnings_of(result), "") << name;
      }
  }

  TEST(structures, beams_from_the_handbook)
  {
    // A steel bar of 20 × 10 mm under 5 N at its tip.
    const Result bar =
      run(cantilever + steel + "Material/Width = 0.02 | Points/Forces = 1: 5");
    EXPECT_NEAR(bar.probes[0], 5 / (3 * 2e11 * 0.02 * 1e-6 / 12), 1e-10);
    EXPECT_NEAR(bar.at_probes.at("Mxx")[1], -5, 1e-7);
    EXPECT_NEAR(bar.at_probes.at("Qx")[1], 5, 1e-6);
    EXPECT_NEAR(bar.largest.at("stress").value, 6 * 5 / (0.02 * 1e-4), 1);
    EXPECT_NEAR(bar.largest.at("stress").position[0], 0, 1e-9);
    EXPECT_NEAR(bar.reactions.at("left"), -5, 1e-8);

    for (const auto &[load, tip] :
         {std::pair("Boundary/Shear force = right: 3", 1.),
          {"Boundary/Moment = right: 2", -1.},
          {"Boundary/Slope = left: 0.25", -0.25},
          {"Boundary/Displacement = all: 0.5", 0.5},
          {"Points/Forces = 1: 4 | Points/Springs = 1: 1", 1.},
          {"Points/Forces = 1: 4 | Boundary/Springs = right: 1", 1.},
          {"Points/Supports = 0.5: 0.2", 0.5},
          {"Points/Forces = 1: 3 | Equation/Bending stiffness = 1 + 99*(x < 0.5)",
           0.13375}})
      EXPECT_NEAR(run(cantilever + load).probes[0], tip, 1e-6) << load;

    // The peak lies between nodes, and two spans share their load as 3 : 10 : 3.
    const Result propped = run(
      open_beam +
      "Analysis = static | Boundary/Conditions = right: hinged | Equation/Forcing = 1");
    EXPECT_NEAR(propped.largest.at("u").value, (39 + 55 * std::sqrt(33.)) / 65536, 1e-9);
    EXPECT_NEAR(propped.largest.at("u").position[0], (15 - std::sqrt(33.)) / 16, 1e-4);
    const Result spans = run(
      hinged_beam + "Analysis = static | Equation/Forcing = 16 | Points/Supports = 0.5");
    EXPECT_NEAR(spans.reactions.at("support_0"), -10, 1e-5);
    EXPECT_NEAR(spans.reactions.at("left"), -3, 1e-5);

    const std::vector<double> factors =
      run(
        hinged_beam +
        "Analysis = buckling | Equation/Tension = -2 | Modes/Count = 2 | Mesh/Cells = 16")
        .buckling_factors;
    EXPECT_NEAR(factors.at(0), M_PI * M_PI / 2, 1e-6);
    EXPECT_NEAR(factors.at(1), 2 * M_PI * M_PI, 1e-5);

    const Result modes =
      run(hinged_beam + "Analysis = modes | Equation/Density = 3 | Mesh/Cells = 9");
    EXPECT_NEAR(modes.modal_masses[0], 1.5, 1e-5);
    EXPECT_NEAR(modes.effective_masses[0], 3 * 8 / (M_PI * M_PI), 1e-6);
    EXPECT_NEAR(modes.effective_masses[1], 0, 1e-6);
  }

  TEST(structures, moments_of_the_hinged_square)
  {
    // Navier's series.
    const Result result =
      run("Analysis = static | Boundary/Default = hinged | Equation/Forcing = 1 | "
          "Discretization/Degree = 5 | Output/Probes = 0.5, 0.5; 0, 0.5" +
          steel);
    EXPECT_NEAR(result.at_probes.at("Mxx")[0], 0.0478864, 1e-6);
    EXPECT_NEAR(result.at_probes.at("Syy")[0], 6e4 * 0.0478864, 0.06);
    EXPECT_NEAR(result.at_probes.at("Qx")[1], 0.3377, 5e-4);
    EXPECT_NEAR(result.reactions.at("top"), -0.25, 1e-4);
  }

  TEST(structures, a_membrane_has_no_false_modes)
  {
    const std::vector<double> found =
      run("Analysis = modes | Boundary/Default = hinged | Equation/Tension = 1e6 | "
          "Mesh/Cells = 2 | Discretization/Degree = 4 | Modes/Count = 4")
        .frequencies;
    for (const auto &[i, n] : {std::pair(0, 2.), {1, 5.}, {2, 5.}, {3, 8.}})
      EXPECT_NEAR(found[i] / (1e3 * M_PI * std::sqrt(n)), 1, 1e-3);
  }

  TEST(structures, regions_lines_and_points_of_a_mesh_file)
  {
    const std::string spans =
      mesh_file("two_spans.msh") +
      "Analysis = static | Equation/Model = kirchhoff | Equation/Foundation stiffness = "
      "0 | Mesh/Refinements = 2 | Discretization/Degree = 4 | Boundary/Default = hinged "
      "| Output/Probes = middle; 1.5, 0.5 |";
    const Result by_name =
      run(spans +
          "Equation/Bending stiffness = 1 + 99*in(East) | Equation/Forcing = in(west) | "
          "Points/Forces = middle: 1 | Equation/Nonlinearity = 1e6*in(5)*u^3");
    const Result by_place = run(
      spans + "Equation/Bending stiffness = 1 + 99*(x > 1) | Equation/Forcing = x < 1 | "
              "Points/Forces = 0.5, 0.5: 1 | Equation/Nonlinearity = 1e6*(x < 1)*u^3");
    EXPECT_NEAR(by_name.probes[0], by_place.probes[0], 1e-12);
    EXPECT_EQ(warnings_of(by_name), "");
    EXPECT_EQ(
      run(spans + "Boundary/Conditions = pier: clamped | Equation/Forcing = in(west)")
        .probes[1],
      0);

    // With guided sides, it is a beam of length 2.
    const std::string strip = spans + "Boundary/Conditions = sides: guided";
    EXPECT_NEAR(
      run(strip + "| Boundary/Shear force = pier: 1").probes[1], 11. / 96, 1e-9);
    EXPECT_NEAR(
      run(strip + "| Boundary/Shear force = pier: 2 | Boundary/Springs = pier: 6")
        .probes[1],
      11. / 96,
      1e-9);
    const Result settled =
      run(strip + ", pier: hinged | Boundary/Displacement = pier: 1/6");
    EXPECT_NEAR(settled.probes[1], 11. / 96, 1e-9);
    EXPECT_NEAR(settled.reactions.at("pier"), 1, 1e-8);
  }

  TEST(structures, a_moving_force)
  {
    // Each mode of the hinged beam is driven at n π c.
    const double speed    = 1.3;
    const double time     = 0.5;
    double       expected = 0;
    for (int n = 1; n < 200; ++n)
      {
        const double omega = std::pow(n * M_PI, 2);
        const double pace  = n * M_PI * speed;
        expected += 2 * std::sin(n * M_PI / 2) *
                    (std::sin(pace * time) - pace / omega * std::sin(omega * time)) /
                    (omega * omega - pace * pace);
      }
    for (const char *method : {"explicit", "implicit"})
      {
        const Result result = run(hinged_beam +
                                  "Points/Forces = 1.3*t: 1 | Time/End time = 0.5 | "
                                  "Output/Probes = 0.5 | Time/Method = " +
                                  method);
        EXPECT_NEAR(result.probes[0], expected, 3e-4 * expected) << method;
        EXPECT_EQ(result.warnings.size(), 1);
        EXPECT_CONTAINS(warnings_of(result), "sets the cells ringing");
      }
  }

  TEST(structures, modes_about_the_equilibrium)
  {
    // A free beam rests at u = 2, where f' = 12.
    const std::string beam =
      open_beam + "Analysis = modes | Modes/About = equilibrium | Boundary/Default = "
                  "free | Equation/Foundation stiffness = 4 |";
    const Result result =
      run(beam + "Equation/Nonlinearity = u^3 | Equation/Forcing = 16");
    EXPECT_NEAR(result.frequencies[0], 4, 1e-7);
    EXPECT_EQ(warnings_of(result), "");
    EXPECT_CONTAINS(refusal(beam + "Equation/Nonlinearity = -1/(1 - u)^2"),
                    "Modes/About: there is no stable equilibrium");
  }

  TEST(structures, a_sweep_finds_sharp_peaks)
  {
    const Result result =
      run(hinged_beam +
          "Analysis = harmonic | Equation/Forcing = 1 | Modes/Damping ratio = 1e-5 | "
          "Harmonic/Frequencies = 1 to 20 | Output/Probes = 0.5 | Mesh/Cells = 16");
    for (const int n : {1, 3})
      {
        double peak = 0;
        for (const Response &response : result.response)
          peak = std::max(peak,
                          std::abs(response.hertz / (n * n * M_PI / 2) - 1) < 0.01 ?
                            response.amplitudes[0] :
                            0);
        EXPECT_NEAR(peak * 2e-5 * std::pow(n * M_PI, 5) / 4, 1, 1e-4) << n;
      }
  }

  TEST(structures, a_damped_run_settles_on_the_harmonic_answer)
  {
    const std::string plate =
      "Equation/Model = kirchhoff | Mesh/Cells = 3 | Boundary/Conditions = top: free, "
      "right: hinged | Equation/Density = 1 + x | Equation/Damping = 20 + 9*y | "
      "Equation/Stiffness damping = 0.002 | Equation/Tension = 5, -2, 1 |"
      "Points/Dampers = 0.6, 0.7: 3 | Points/Masses = 0.3, 0.9: 0.1 | Boundary/Springs = "
      "top: 30 | Output/Probes = 0.4, 0.6 | Time/End time = 4 | Time/Step = 0.004 | "
      "Harmonic/Frequencies = 3 |"
      "Equation/Forcing = x*cos(6*pi*t) | Boundary/Displacement = left: "
      "0.01*y^2*cos(6*pi*t) | Points/Supports = 0.7, 1: 0.002*cos(6*pi*t) | "
      "Boundary/Moment = right: 0.2*cos(6*pi*t)";
    const Response             steady = run(plate + "| Analysis = harmonic").response[0];
    const std::complex<double> u =
      std::polar(steady.amplitudes[0], steady.phases[0] * M_PI / 180);
    const Result motion = run(plate);
    const double omega  = 6 * M_PI;
    EXPECT_NEAR(motion.probes[0], u.real(), 1e-5 * std::abs(u));
    EXPECT_NEAR(
      motion.at_probes.at("velocity")[0], -omega * u.imag(), 1e-5 * omega * std::abs(u));
    EXPECT_NEAR(motion.at_probes.at("acceleration")[0],
                -omega * omega * u.real(),
                1e-3 * omega * omega * std::abs(u));
  }

  TEST(structures, any_smooth_solution_has_the_full_order)
  {
    const std::string plate =
      "Material/Thickness = 1 + 0.2*x*y | Material/Mass density = 300*(1 + x/2) | "
      "Material/Young modulus = 20 + 4*y, 6 | Material/Shear modulus = 3 + x | "
      "Material/Grain angle = 25 + 20*x |"
      "Boundary/Conditions = left: clamped, right: hinged, bottom: guided, top: free | "
      "Equation/Forcing = manufactured | Exact solution/Displacement = sin(2*x + y^2 + 1 "
      "- t)*exp(y/2) | Convergence/Cells = 4, 8 | Time/End time = 0.2 |";
    const std::string more =
      "| Equation/Tension = 2 + x, 1, y/2 | Boundary/Springs = top: 5 | "
      "Boundary/Rotational springs = all: 2 | Equation/Nonlinearity = (1 + x)*u^3 | "
      "Points/Supports = 0.5, 0.5 | Points/Masses = 0.25, 0.75: 9 | Equation/Stiffness "
      "damping = 0.1 | Time/Step = 0.005";
    const std::string travelling = "Time/Step = 2e-4 | Time/End time = 0.02 | Exact "
                                   "solution/Displacement = sin(2*x*(1 + t) + y)";
    for (const std::string &way :
         std::vector<std::string>{"Analysis = static",
                                  "Time/Method = explicit",
                                  "Time/Method = implicit | Time/Step = 0.005",
                                  "Analysis = static" + more,
                                  more,
                                  travelling})
      for (const unsigned int degree : {3, 4})
        {
          const std::vector<Result> runs = run_all(
            parameters_of(concat(plate, way, "| Discretization/Degree = ", degree)));
          EXPECT_GT(std::log2(runs[0].errors.at("u") / runs[1].errors.at("u")),
                    degree + 1 - 0.3)
            << way << ", degree " << degree;
          EXPECT_GT(std::log2(runs[0].errors.at("w") / runs[1].errors.at("w")),
                    degree - 1 - 0.3)
            << way << ", degree " << degree;
        }
  }

  TEST(structures, bad_input_names_its_entry)
  {
    const std::string orthotropic =
      steel + "Material/Young modulus = 1e9, 2e9 | Material/Shear modulus = 1e8 |";
    for (
      const auto &[lines, message] : std::vector<std::pair<std::string, std::string>>{
        {"Points/Forces = 2, 0.5: 1", "Points/Forces: the point (2, 0.5) lies outside"},
        {"Points/Forces = 2 + t, 0.5: 1", "Points/Forces: the moving force"},
        {"Points/Dampers = 0.5, 3: 1 | Points/Springs = 0, 0: 1",
         "Points/Dampers: the point"},
        {"Points/Masses = 0.5, 0.5: -1", "Points/Masses: must not be negative"},
        {"Points/Supports = screw", "Points/Supports: 'screw'"},
        {steel + "Material/Thickness = 0.9 - x", "Material/Thickness: must be positive"},
        {steel + "Equation/Density = 2", "Equation/Density: comes from the Material"},
        {"Material/Thickness = 1", "Material/Young modulus: is needed"},
        {orthotropic + "Material/Poisson ratio = 0.8",
         "Material/Young modulus: with this Poisson ratio"},
        {orthotropic + "Equation/Model = biharmonic", "Equation/Model"},
        {mesh_file("two_spans.msh") + "Equation/Density = 1 + in(north)",
         "Equation/Density: the mesh has no region 'north'"},
        {"Equation/Tension = -60",
         "Equation/Tension: the plate is compressed beyond buckling"},
        {"Equation/Tension = -60 | Analysis = static",
         "Equation/Tension: the plate is compressed"},
        {"Equation/Tension = -60 | Analysis = modes",
         "Equation/Tension: the plate is compressed"},
        {"Equation/Tension = 60 | Analysis = buckling",
         "Equation/Tension: nothing is compressed"},
        {"Boundary/Moment = left: 1",
         "Boundary/Moment: 'left' must be a hinged or free edge"},
        {"Boundary/Displacement = left: t | Boundary/Dissipation = 1",
         "Boundary/Dissipation"},
        {"Modes/Damping ratio = 0.01", "Modes/Damping ratio"},
        {"Analysis = harmonic | Harmonic/Frequencies = 1 | Equation/Forcing = sin(t)",
         "all loads are 0"},
        {"Analysis = harmonic | Harmonic/Frequencies = 1 | Equation/Nonlinearity = u^3",
         "Equation/Nonlinearity"}})
      EXPECT_CONTAINS(refusal(lines), message);
    EXPECT_CONTAINS(
      warnings_of(
        run(steel +
            "Analysis = modes | Material/Thickness = 0.01*(1 + (abs(x - 0.3) < 0.004))")),
      "Material/Thickness: the material jumps");
  }
} // namespace ledg::internal::structures_test
