#include "helpers.h"
#include "space/small_matrices.h"

namespace ledg::internal::model_error_test
{
  namespace
  {
    struct Solid
    {
      double along, across, shear, poisson;
      /// For the program.
      const char *entries;
    };

    const std::array<Solid, 2> solids{
      {{210e9, 210e9, 210e9 / 2.6, 0.3, "Material/Young modulus = 210e9"},
       {11e9,
        0.8e9,
        0.7e9,
        0.37,
        "Material/Young modulus = 11e9, 0.8e9 | Material/Shear modulus = 0.7e9"
        "| Material/Poisson ratio = 0.37"}}};

    /// Mindlin's equations for u = sin ax sin by on a hinged plate of mass density 1, or
    /// with b = 0, Timoshenko's. The unknowns are the amplitudes of u and of the two
    /// rotations.
    struct ThickPlate
    {
      ThickPlate(const Solid &solid, const double t, const double a, const double b)
      {
        const double inertia = t * t * t / 12;
        const double ratio   = b > 0 ? solid.poisson * solid.across / solid.along : 0;
        const double d11     = inertia * solid.along / (1 - solid.poisson * ratio);
        const double d22     = d11 * solid.across / solid.along;
        const double d66     = inertia * solid.shear;
        const double s       = 5. / 6 * solid.shear * t;
        const double mixed   = (ratio * d11 + d66) * a * b;
        // clang-format off
        stiffness = {s * (a * a + b * b), s * a,                         s * b,
                     s * a,               d11 * a * a + d66 * b * b + s, mixed,
                     s * b,               mixed,                         d22 * b * b + d66 * a * a + s};
        // clang-format on
        mass = {t, 0, 0, 0, inertia, 0, 0, 0, inertia};
      }

      double
      frequency() const
      {
        return std::sqrt(eigensystem(stiffness, mass).values[0]);
      }

      /// Under a load of that shape.
      double
      deflection() const
      {
        return matrix_function(stiffness, [](const double k) { return 1 / k; })[0];
      }

      std::vector<double> stiffness, mass;
    };

    const std::string pressed =
      of_steel + "Analysis = static | Material/Thickness = 0.001 | Mesh/Cells = 6 |";
  } // namespace

  TEST(model_error, thickness_is_that_of_mindlin_and_timoshenko)
  {
    for (const Solid &solid : solids)
      for (const unsigned int dim : {1, 2})
        for (const double t : {0.2, 0.1, 0.03, 0.01})
          {
            const std::string hinged = concat(
              solid.entries,
              "| Material/Mass density = 1 | Boundary/Default = hinged",
              "| Material/Thickness = ",
              t,
              "| Dimension = ",
              dim,
              dim == 1 ? "| Output/Probes = 0.5 |" : "| Output/Probes = 0.5, 0.5 |");
            const auto expect = [&](const Result &result, const double truth) {
              EXPECT_NEAR(std::log2(result.model_error.at("thickness") / truth), 0, 1)
                << hinged;
              if (std::abs(std::log2(truth / 0.02)) > 0.2)
                {
                  EXPECT_EQ(warnings_of(result).find("not thin") != std::string::npos,
                            truth > 0.02)
                    << hinged;
                }
            };
            const ThickPlate truth(solid, t, M_PI, dim == 1 ? 0 : M_PI);

            const Result modes = run(hinged + "Analysis = modes | Modes/Count = 1");
            expect(modes, modes.frequencies[0] / truth.frequency() - 1);

            const Result bent = run(hinged + "Analysis = static | Equation/Forcing = " +
                                    (dim == 1 ? "sin(pi*x)" : "sin(pi*x)*sin(pi*y)"));
            expect(bent, 1 - bent.probes[0] / truth.deflection());
          }
  }

  // Mindlin's sixth frequency is 204.78 Hz.
  TEST(model_error, a_slab_is_not_thin)
  {
    const Result slab =
      run("Analysis = modes | Mesh/Upper corner = 10 | Boundary/Default = hinged"
          "| Material/Thickness = 1 | Material/Mass density = 8000"
          "| Material/Young modulus = 200e9 | Discretization/Accuracy = 1e-5");
    EXPECT_NEAR(slab.model_error.at("thickness"),
                slab.frequencies[5] / (2 * M_PI * 204.78) - 1,
                0.02);
    EXPECT_CONTAINS(warnings_of(slab), "is not thin enough for mode 1");
  }

  // A slab that rocks has the inertia (b² + t²)/12, and a thin plate b²/12.
  TEST(model_error, a_rocking_slab_has_rotary_inertia)
  {
    EXPECT_NEAR(run(of_steel +
                    "Analysis = modes | Modes/Count = 3 | Mesh/Upper corner = 1, 0.5 | "
                    "Boundary/Default = free"
                    "| Material/Thickness = 0.2 | Equation/Foundation stiffness = 1e5")
                  .model_error.at("thickness"),
                std::hypot(1, 0.4) - 1,
                1e-6);
  }

  // Timoshenko's deflection is 1.14434 mm.
  TEST(model_error, a_timber_joist_shears)
  {
    const Result joist = run(
      "Dimension = 1 | Analysis = static | Mesh/Upper corner = 3 | Output/Probes = 1.5"
      "| Boundary/Default = hinged | Equation/Forcing = 5000 | Material/Width = 0.1"
      "| Material/Thickness = 0.4 | Material/Young modulus = 11e9"
      "| Material/Shear modulus = 11e9/16");
    EXPECT_NEAR(
      joist.model_error.at("thickness"), 1 - joist.probes[0] / 1.14434e-3, 0.02);
    EXPECT_CONTAINS(warnings_of(joist), "whatever the Shear modulus");
  }

  TEST(model_error, a_loose_strip_may_bend_by_five_thicknesses)
  {
    for (const std::string strip :
         {"Dimension = 1 | Mesh/Upper corner = 0.3 | Boundary/Default = hinged",
          "Mesh/Upper corner = 0.3, 0.03 | Boundary/Default = free"
          "| Boundary/Conditions = left: hinged, right: hinged"})
      {
        const Result result = run(pressed + strip + "| Equation/Forcing = 830");
        EXPECT_NEAR(result.largest.at("u").value, 0.005, 1e-4);
        EXPECT_EQ(warnings_of(result), "");
      }
  }

  TEST(model_error, a_wide_strip_has_a_figure_for_its_edges_but_no_warning)
  {
    const std::string strip =
      pressed +
      "Mesh/Upper corner = 0.3, 0.07 | Boundary/Default = free | Boundary/Conditions = "
      "left: hinged, right: hinged | Equation/Forcing = 830";
    const Result linear = run(strip);
    const Result large  = run(strip + "| Equation/Model = von karman");
    EXPECT_NEAR(linear.model_error.at("membrane_stress"),
                1 - linear.largest.at("stress").value / large.largest.at("stress").value,
                0.01);
    EXPECT_EQ(warnings_of(linear), "");
  }

  TEST(model_error, a_clamped_plate_may_not_bend_by_one)
  {
    for (const std::string edges : {"", "| Boundary/Held in plane = all"})
      {
        const std::string plate =
          concat(pressed, "Mesh/Upper corner = 0.3 | Equation/Forcing = 1880", edges);
        const Result linear = run(plate);
        EXPECT_NEAR(linear.largest.at("u").value, 0.001, 1e-5);
        EXPECT_CONTAINS(warnings_of(linear), "Set Model = von karman");

        const Result large = run(plate + "| Equation/Model = von karman");
        const double truth =
          linear.largest.at("u").value / large.largest.at("u").value - 1;
        EXPECT_NEAR(linear.model_error.at("stretching") / truth, 1, 0.25);
        EXPECT_EQ(warnings_of(large), "");
      }
  }

  // The membrane stress grows with u, but the change of u only with its square.
  TEST(model_error, the_stress_feels_stretching_before_u_does)
  {
    const std::string ring =
      of_steel + "Analysis = static | Material/Thickness = 0.002 | Mesh/Shape = annulus "
                 "| Mesh/Radius = 0.15 | Mesh/Refinements = 1 | Discretization/Degree = "
                 "4 | Boundary/Default = hinged | Boundary/Conditions = inner: free |";
    const std::string wide =
      ring + "Mesh/Inner radius = 0.1 | Boundary/Shear force = inner: ";
    for (const std::string &lines :
         {wide + "85",
          ring + "Mesh/Inner radius = 0.135 | Boundary/Shear force = inner: 190",
          pressed + "Mesh/Upper corner = 0.3 | Boundary/Default = hinged | "
                    "Boundary/Displacement = all: 0.02*x*y"})
      {
        SCOPED_TRACE(lines);
        const Result linear = run(lines);
        const Result large  = run(lines + "| Equation/Model = von karman");
        const double truth =
          1 - linear.largest.at("stress").value / large.largest.at("stress").value;
        EXPECT_LT(linear.model_error.at("stretching"), 0.02);
        EXPECT_NEAR(linear.model_error.at("membrane_stress") / truth, 1, 0.25);
        EXPECT_CONTAINS(warnings_of(linear), "would change the largest stress");
      }
    EXPECT_EQ(warnings_of(run(wide + "20")), "");
    EXPECT_CONTAINS(warnings_of(run(wide + "120")), "%, and the largest stress");
  }

  // The force at a corner is what twists it.
  TEST(model_error, an_imposed_shape_takes_more_force)
  {
    const std::string twisted =
      pressed + "Mesh/Upper corner = 0.3 | Boundary/Default = free | Points/Supports = "
                "0, 0; 0.3, 0; 0, 0.3; 0.3, 0.3: 0.003";
    const Result linear = run(twisted);
    const Result large  = run(twisted + "| Equation/Model = von karman");
    EXPECT_NEAR(
      linear.model_error.at("stretching") /
        (large.reactions.at("support_3") / linear.reactions.at("support_3") - 1),
      1,
      0.25);
    EXPECT_CONTAINS(warnings_of(linear), "u or the supports' forces");
  }

  TEST(model_error, every_analysis_has_it)
  {
    const std::string pulse = "Equation/Forcing = p*sin(300*t)^2 | Time/End time = 0.01";
    for (const std::string &analysis :
         {pulse + "| Mesh/Cells = 3",
          pulse + "| Time/Method = implicit",
          pulse + "| Time/Method = modal",
          std::string(
            "Analysis = harmonic | Harmonic/Frequencies = 30 | Equation/Forcing = p")})
      {
        const auto warnings = [&](const std::string &constants) {
          return warnings_of(
            run(concat(of_steel,
                       "Mesh/Upper corner = 0.3 | Material/Thickness = h | Constants = ",
                       constants,
                       '|',
                       analysis)));
        };
        SCOPED_TRACE(analysis);
        EXPECT_EQ(warnings("h = 0.001, p = 10"), "");
        EXPECT_CONTAINS(warnings("h = 0.001, p = 3000"), "too large for linear theory");
        EXPECT_CONTAINS(warnings("h = 0.03, p = 10"), "not thin enough");
      }

    // Engesser's load is 1 / (1/P + 1/S), for Euler's P and the shear stiffness S.
    const Result column =
      run(ruler + "Analysis = buckling | Modes/Count = 1 | Equation/Tension = -1"
                  "| Boundary/Default = hinged | Material/Thickness = 0.03");
    EXPECT_NEAR(column.model_error.at("thickness"),
                column.buckling_factors[0] / (5. / 6 * 210e9 / 2.6 * 0.03 * 0.03),
                1e-3);
  }

  TEST(model_error, a_drift_does_not_hide_the_deflection)
  {
    const std::string thrown =
      of_steel + "Mesh/Upper corner = 0.3 | Material/Thickness = 0.001 | "
                 "Boundary/Default = free | Mesh/Cells = 4"
                 "| Equation/Stiffness damping = 1e-3 | Time/End time = 0.3"
                 "| Initial conditions/Displacement = 0.3*(x - 0.15)*(y - 0.15)"
                 "| Initial conditions/Velocity = 1 | Time/Method = ";
    for (const char *method : {"implicit", "modal"})
      EXPECT_CONTAINS(warnings_of(run(thrown + method)), "too large for linear theory")
        << method;
  }

  TEST(model_error, soft_springs_do_not_hide_the_stretching)
  {
    const auto stretching = [](const char *k) {
      return run(concat(pressed,
                        "Mesh/Upper corner = 0.3 | Boundary/Default = free | "
                        "Equation/Forcing = 1000*cos(2*pi*x/0.3)*cos(2*pi*y/0.3)*30 + "
                        "1000 | Equation/Foundation stiffness = ",
                        k))
        .model_error.at("stretching");
    };
    EXPECT_GT(stretching("1e3"), 0.02);
    EXPECT_NEAR(stretching("1e-3") / stretching("1e3"), 1, 0.05);
  }

  TEST(model_error, a_linear_run_knows_what_is_held_in_the_plane)
  {
    const std::string beam = ruler + "Analysis = static | Boundary/Default = hinged | "
                                     "Equation/Forcing = 5 | Boundary/Held in plane = ";
    const std::string warnings = warnings_of(run(beam + "all"));
    EXPECT_CONTAINS(warnings, "too large for linear theory");
    EXPECT_EQ(warnings.find("no effect"), std::string::npos);
    EXPECT_CONTAINS(warnings_of(run(beam + "left, rihgt")), "rihgt");
  }

  TEST(model_error, slopes_must_be_small)
  {
    EXPECT_CONTAINS(warnings_of(run(ruler + "Analysis = static | Points/Forces = 0.3: 6"
                                            "| Boundary/Conditions = right: free")),
                    "reaches 0.51");
  }

  // The tap bends it most, and then it swings on its soft spring, with ω² = k / (m L²/3).
  TEST(model_error, a_wide_swing_has_a_large_slope)
  {
    const double omega = std::sqrt(1e-3 / (7850 * 3e-5 * 0.027 / 3));
    for (const char *method : {"implicit", "modal"})
      {
        const Result result = run(ruler +
                                  "Boundary/Conditions = left: hinged, right: free | "
                                  "Boundary/Rotational springs = left: 1e-3"
                                  "| Initial conditions/Velocity = 0.3*x | Initial "
                                  "conditions/Displacement = 1e-3*sin(2*pi*x/0.3)"
                                  "| Equation/Stiffness damping = 1e-3 | Time/End time = "
                                  "3 | Time/Step = 0.01 | Time/Method = " +
                                  method);
        EXPECT_NEAR(std::sqrt(2 * result.model_error.at("slope")), 0.3 / omega, 5e-3)
          << method;
      }
  }

  // In the second case, the tilt is over long before u is largest.
  TEST(model_error, a_rigid_turn_has_a_large_slope_too)
  {
    for (const char *method : {"implicit", "modal"})
      for (const char *turn :
           {"Boundary/Conditions = right: free | Initial conditions/Velocity = 0.2*x",
            "Boundary/Displacement = left: 0.1*t^4; right: 0.1*t^4 + 0.12*sin(pi*t/2)^4"})
        {
          const Result result = run(concat(ruler,
                                           "Boundary/Default = hinged | Time/End time = "
                                           "2 | Time/Step = 0.01 | Time/Method = ",
                                           method,
                                           '|',
                                           turn));
          EXPECT_NEAR(result.model_error.at("slope"), 0.4 * 0.4 / 2, 1e-3)
            << method << turn;
        }
  }

  TEST(model_error, a_loose_plate_may_tumble_and_so_may_its_half)
  {
    for (const char *edge : {"free", "guided"})
      EXPECT_LT(
        run(concat(pressed,
                   "Analysis = transient | Boundary/Default = free | Mesh/Cells = 2 | "
                   "Equation/Forcing = 0 | Initial conditions/Velocity = y | Time/Method "
                   "= implicit | Time/Step = 0.1 | "
                   "Time/End time = 1 | Boundary/Conditions = left: ",
                   edge))
          .model_error.at("slope"),
        1e-10)
        << edge;
  }

  // It is bent in the middle of the run. The largest u and stress come at the end, from
  // its drift and a couple beside its tip.
  TEST(model_error, modal_steps_find_the_largest_bending)
  {
    const auto error = [](const char *method) {
      return run(ruler +
                 "Boundary/Default = free | Mesh/Cells = 30 | Initial "
                 "conditions/Velocity = 1 | Modes/Count = 12"
                 "| Equation/Forcing = 100*cos(2*pi*x/0.3)*sin(pi*t)^2"
                 "| Points/Forces = 0.28: 80*t^40; 0.29: -160*t^40; 0.3: 80*t^40"
                 "| Time/End time = 1 | Time/Step = 0.002 | Output/Frames = 0 | "
                 "Time/Method = " +
                 method)
        .model_error.at("thickness");
    };
    EXPECT_NEAR(error("modal") / error("implicit"), 1, 0.02);
  }

  // These beams hardly bend, so their energies and shear forces are mostly round-off.
  TEST(model_error, a_nearly_rigid_motion_is_not_too_thick)
  {
    for (const char *lines :
         {"Boundary/Conditions = right: free | Boundary/Displacement = left: 1e-4",
          "Boundary/Default = hinged | Boundary/Displacement = left: 1e-4; right: -1e-4 "
          "| Mesh/Cells = 200",
          "Boundary/Default = free | Points/Supports = 0.06: 1e-4; 0.24: 1e-4 | "
          "Mesh/Cells = 40",
          "Boundary/Default = free | Points/Forces = 0.09: 0.1 | Mesh/Cells = 200 | "
          "Discretization/Degree = 5"})
      EXPECT_LT(
        run(ruler +
            "Analysis = harmonic | Harmonic/Frequencies = 1e-3, 1e-2, 0.1, 1.5 |" + lines)
          .model_error.at("thickness"),
        0.02)
        << lines;
  }
} // namespace ledg::internal::model_error_test
