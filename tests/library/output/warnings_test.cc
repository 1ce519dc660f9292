// Input that is accepted, but does not do what it seems to.
#include "helpers.h"
#include "input/settings.h"

namespace ledg::internal::warnings_test
{
  namespace
  {
    const std::string hinged =
      "Equation/Foundation stiffness = 0 | Boundary/Default = hinged |";

    std::string
    warnings_for(const std::string &lines)
    {
      return warnings_of(run(lines));
    }
  } // namespace

  TEST(warnings, a_class_for_f_is_not_dropped_in_silence)
  {
    Extensions cubic;
    cubic.nonlinearity =
      Settings(parameters_of("Equation/Nonlinearity = u^3")).equation.nonlinearity;
    const std::string loaded = hinged + "Dimension = 1 | Equation/Forcing = 1 |";
    EXPECT_CONTAINS(
      warnings_of(run(loaded + "Analysis = harmonic | Harmonic/Frequencies = 1", cubic)),
      "only the slope of f");
    EXPECT_CONTAINS(
      warnings_of(run(loaded + "Analysis = static | Equation/Nonlinearity = u", cubic)),
      "has no effect");
    EXPECT_EQ(warnings_of(run(loaded + "Analysis = static", cubic)), "");
  }

  // The reference is from conforming hp elements.
  TEST(warnings, the_biharmonic_model_is_no_plate_where_d_varies)
  {
    const std::string stepped =
      hinged + "Analysis = modes | Modes/Count = 1 | Discretization/Accuracy = 1e-4"
               "| Equation/Bending stiffness = 210e9*(x < 0.5 ? 0.02 : 0.01)^3/12/0.91"
               "| Equation/Density = 7850*(x < 0.5 ? 0.02 : 0.01) |";
    EXPECT_CONTAINS(warnings_for(stepped), "Set Equation/Model = kirchhoff");

    const Result plate = run(stepped + "Equation/Model = kirchhoff");
    EXPECT_NEAR(plate.frequencies[0] / 448.2175, 1, 1e-4);
    EXPECT_EQ(warnings_of(plate), "");
  }

  TEST(warnings, nor_where_a_hinged_edge_is_bent)
  {
    const std::string moved = hinged + "Analysis = static | Boundary/Displacement = ";
    EXPECT_CONTAINS(warnings_for(moved + "left: sin(pi*y)"), "bent hinged edge (left)");
    EXPECT_EQ(warnings_for(moved + "all: 1 + x + 2*y"), "");
  }

  // Held, it has the deflection 0.99145 mm by a series.
  TEST(warnings, a_beam_that_slides_does_not_stretch)
  {
    const std::string beam = ruler +
                             "Analysis = static | Boundary/Default = hinged"
                             "| Equation/Model = von karman | Equation/Forcing = 20"
                             "| Output/Probes = 0.15 |";
    for (const char *held : {"", "Boundary/Held in plane = left"})
      EXPECT_CONTAINS(warnings_for(beam + held), "von karman has no effect here");

    const Result held = run(beam + "Boundary/Held in plane = all");
    EXPECT_NEAR(held.probes[0], 0.99145e-3, 1e-7);
    EXPECT_EQ(warnings_of(held), "");
  }

  TEST(warnings, t_in_a_harmonic_load_drops_its_phase)
  {
    const std::string beam =
      hinged + "Dimension = 1 | Analysis = harmonic | Harmonic/Frequencies = 1 |";
    for (const char *load : {"Points/Forces = 0.25: cos(2*pi*t); 0.75: sin(2*pi*t)",
                             "Equation/Forcing = cos(2*pi*t - 1)",
                             "Equation/Forcing = 1 + cos(2*pi*t)",
                             "Points/Forces = 0.25: cos(2*pi*t); 0.75: cos(6*pi*t)",
                             "Equation/Forcing = cos(2*pi*(t - x))",
                             "Boundary/Displacement = left: 1; right: sin(2*pi*t)"})
      EXPECT_CONTAINS(warnings_for(beam + load), "loses its phase");
    EXPECT_EQ(warnings_for(beam + "Equation/Forcing = x*cos(2*pi*t)"), "");
  }

  TEST(warnings, supports_that_jerk)
  {
    const std::string shaken =
      ruler +
      "Boundary/Conditions = right: free | Time/Method = modal | Time/End time = 0.3"
      "| Discretization/Degree = 5 |";
    for (const char *lines : {"Boundary/Displacement = left: 0.001*sin(20*t)",
                              "Boundary/Slope = left: 0.01*t",
                              "Boundary/Displacement = left: 0.001",
                              "Boundary/Displacement = left: 0.001*cos(40*t)",
                              "Points/Supports = 0.2: 0.001*t"})
      EXPECT_CONTAINS(warnings_for(shaken + lines), "starts with a jerk");
    EXPECT_CONTAINS(
      warnings_for(shaken + "Boundary/Displacement = left: 0.01*max(0, t - 0.125)"),
      "jerks at t = 0.125");
    for (const char *lines : {"Boundary/Displacement = left: 0.001*(1 - cos(20*t))",
                              "Boundary/Displacement = left: 0.001*sin(20*t)"
                              "| Initial conditions/Velocity = 0.02"})
      EXPECT_EQ(warnings_for(shaken + lines), "");
  }

  // Six modes give only half of the short tap's stress.
  TEST(warnings, a_tap_is_too_sudden_for_few_modes)
  {
    const std::string tapped =
      ruler +
      "Boundary/Default = hinged | Discretization/Degree = 5 | Time/Method = modal"
      "| Modes/Count = 6"
      "| Time/End time = 0.2 | Points/Forces = 0.1: sin(pi*t/T)^2*(t < T) | Constants = "
      "T = ";
    EXPECT_CONTAINS(warnings_for(tapped + "2e-4"), "too sudden");
    EXPECT_EQ(warnings_for(tapped + "5e-3"), "");
  }

  TEST(warnings, what_sets_the_cells_ringing)
  {
    const std::string beam =
      hinged + "Dimension = 1 | Time/End time = 0.5 | Time/Method = implicit |";
    const std::string crossed = beam + "Points/Forces = t: 1 |";
    EXPECT_CONTAINS(warnings_for(crossed), "sets the cells ringing");
    EXPECT_EQ(warnings_for(crossed + "Equation/Stiffness damping = 1e-3"), "");

    const std::string probed =
      beam + "Output/Probes = 0.001 | Boundary/Displacement = left:";
    EXPECT_CONTAINS(warnings_for(probed + "1 - cos(t)"), "swamps the acceleration");
    EXPECT_EQ(warnings_for(probed + "sin(t)^3"), "");
  }

  TEST(warnings, a_flux_with_losses_damps_the_moment_of_springs_on_a_line)
  {
    const std::string spans =
      hinged + mesh_file("two_spans.msh") +
      "| Equation/Model = biharmonic | Equation/Forcing = x*t^2 | Time/End time = 0.1"
      "| Time/Method = implicit | Boundary/Conditions = pier: hinged"
      "| Boundary/Rotational springs = pier: 3 | Mesh/Refinements = 2 |";
    EXPECT_CONTAINS(warnings_for(spans + "Discretization/Flux = sommerfeld"),
                    "damps that jump");
    EXPECT_EQ(
      warnings_for(spans + "Discretization/Flux = custom | Discretization/Tau = 1, 1"),
      "");
  }

  TEST(warnings, a_loaded_edge_goes_without_dissipation)
  {
    const std::string beam =
      hinged + "Dimension = 1 | Boundary/Dissipation = 0.1 | Time/End time = 0.01 |";
    EXPECT_CONTAINS(warnings_for(beam + "Boundary/Rotational springs = right: 3"),
                    "Boundary/Dissipation has no effect at right.");
    EXPECT_EQ(warnings_for(beam + "Equation/Tension = 3"), "");
  }

  TEST(warnings, points_on_a_supported_edge)
  {
    for (const char *lines :
         {"Analysis = static | Points/Forces = 0, 0.3: 1",
          "Analysis = static | Points/Supports = 0.2, 1: 1",
          "Analysis = static | Equation/Forcing = 1 | Points/Supports = 0.2, 1",
          "Analysis = static | Equation/Forcing = 1 | Points/Springs = 0, 0.3: 1e15",
          "Analysis = modes | Points/Masses = 1, 1: 1"})
      EXPECT_CONTAINS(warnings_for(hinged + lines), "lies on a supported edge");
  }

  TEST(warnings, steps_of_low_order_lag_behind_a_support)
  {
    const std::string shaken = "Dimension = 1 | Time/Step = 0.01 | Boundary/Displacement "
                               "= left: 1 - cos(t) | Time/Method = ";
    for (const char *method : {"backward_euler",
                               "sdirk_two_stages",
                               "crank_nicolson",
                               "implicit_midpoint",
                               "conserving"})
      EXPECT_CONTAINS(warnings_for(shaken + method), "too loosely") << method;
    EXPECT_EQ(warnings_for(shaken + "implicit"), "");
    // A support that has settled does not move.
    EXPECT_EQ(warnings_for(
                hinged + "Dimension = 1 | Time/Method = conserving | Time/Step = 1e-3 | "
                         "Boundary/Displacement = left: 0.01 | Initial "
                         "conditions/Displacement = 0.01*(1 - x) + sin(pi*x)"),
              "");
  }

  // The cells are 1/8 wide.
  TEST(warnings, supports_may_be_too_close_for_the_cells)
  {
    const std::string pressed =
      hinged + "Analysis = static | Mesh/Cells = 8 | Equation/Forcing = 1 |";
    for (const char *points :
         {"Dimension = 1 | Points/Supports = 0.24; 0.26",
          "Dimension = 1 | Points/Springs = 0.3: 1e15; 0.3: 3e15",
          "Points/Supports = 0.3, 0.4 | Points/Springs = 0.33, 0.4: 1e15",
          "Points/Supports = 0.03, 0.4",
          "Dimension = 1 | Boundary/Default = periodic | Points/Supports = 0.01; 0.99"})
      EXPECT_CONTAINS(warnings_for(pressed + points), "less than a cell away") << points;
    for (const char *points :
         {"Dimension = 1 | Points/Supports = 0.125; 0.25",
          "Dimension = 1 | Points/Springs = 0.24: 10; 0.26: 10",
          "Mesh/Upper corner = 10, 1 | Points/Supports = 3, 0.4; 3, 0.6"})
      EXPECT_EQ(warnings_for(pressed + points).find("less than a cell away"),
                std::string::npos)
        << points;
  }

  TEST(warnings, entries_without_effect_are_named)
  {
    for (const std::string line : {"Equation/Damping = 1",
                                   "Points/Dampers = 0.5: 1",
                                   "Points/Masses = 0.5: 1",
                                   "Modes/Damping ratio = 0.1",
                                   "Modes/Count = 3",
                                   "Time/End time = 2",
                                   "Time/Method = modal",
                                   "Harmonic/Frequencies = 5",
                                   "Boundary/Held in plane = all",
                                   "Initial conditions/Velocity = 1"})
      {
        const std::string found = warnings_for(concat(
          hinged, "Dimension = 1 | Analysis = static | Equation/Forcing = 1 |", line));
        EXPECT_CONTAINS(found, line.substr(0, line.find(" =")));
        EXPECT_CONTAINS(found, "has no effect");
      }
  }
} // namespace ledg::internal::warnings_test
