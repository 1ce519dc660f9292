#include "draw.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    using Kind  = Profile::Kind;
    using Shape = Problem::Shape;

    /// From a thousandth of the window to most of it.
    Profile
    draw_feature(Dice &dice, const Kind kind)
    {
      Profile profile{kind};
      for (const unsigned int d : {0, 1})
        {
          profile.radius[d] = dice.scale(kind == Kind::patch ? 1e-3 : 1e-2, 0.4);
          profile.centre[d] =
            dice.between(1.01 * profile.radius[d], 1 - 1.01 * profile.radius[d]);
        }
      return profile;
    }

    Profile
    draw_profile(Dice &dice, const Problem &problem)
    {
      const auto kind = std::array{Kind::uniform,
                                   Kind::ramp,
                                   Kind::patch,
                                   Kind::patch,
                                   Kind::patch,
                                   Kind::bump,
                                   Kind::spot}[dice.whole(0, 6)];
      return draw_feature(
        dice, kind == Kind::ramp && problem.is_round() ? Kind::uniform : kind);
    }

    /// Its mean is @p size.
    Datum
    draw_datum(Dice &dice, const Problem &problem, const double size)
    {
      const Profile profile = draw_profile(dice, problem);
      return {size / profile.mean(problem.dim()), profile};
    }

    Datum
    draw_edge_datum(Dice &dice, const Problem &problem, const double size)
    {
      const Profile profile =
        problem.shape == Shape::rectangle ? draw_profile(dice, problem) : Profile();
      return {size / profile.mean(1), profile};
    }

    double
    draw_sign(Dice &dice)
    {
      return dice.chance(0.5) ? 1 : -1;
    }

    /// Most are of the plate's own order, and some far softer or far stiffer.
    double
    draw_spring_factor(Dice &dice)
    {
      if (dice.chance(0.2))
        return dice.scale(1e-8, 1e-2);
      return dice.chance(0.15) ? dice.scale(1e6, 1e20) : dice.scale(1, 1e4);
    }

    bool
    fixes_u(const std::string &condition)
    {
      return condition == "clamped" || condition == "hinged";
    }

    bool
    fixes_slope(const std::string &condition)
    {
      return condition == "clamped" || condition == "guided";
    }

    void
    draw_shape(Dice &dice, Problem &problem)
    {
      problem.shape  = std::array{Shape::beam,
                                 Shape::beam,
                                 Shape::beam,
                                 Shape::rectangle,
                                 Shape::rectangle,
                                 Shape::rectangle,
                                 Shape::rectangle,
                                 Shape::rectangle,
                                 Shape::disc,
                                 Shape::annulus}[dice.whole(0, 9)];
      problem.length = dice.scale(1e-5, 100);
      problem.width  = problem.is_round() ?
                         problem.length :
                         problem.length / (problem.dim() == 1 ?
                                             dice.scale(10, 100) :
                                             dice.scale(1, dice.chance(0.3) ? 50 : 3));
      problem.thickness =
        problem.width / (problem.dim() == 1 ? dice.scale(1, 10) : dice.scale(20, 500));
      problem.cells = {
        {dice.whole(problem.dim() == 1 ? 4 : 3, problem.dim() == 1 ? 9 : 6),
         dice.whole(2, 4)}};
      problem.degree =
        dice.whole(3, problem.dim() == 1 ? 6 : 4) + (problem.is_round() ? 1 : 0);
      problem.flux = dice.pick({"alternating", "alternating", "central"});
    }

    void
    draw_material(Dice &dice, Problem &problem)
    {
      problem.young        = dice.scale(1e9, 3e11);
      problem.mass_density = dice.scale(300, 2e4);
      problem.poisson      = dice.between(0, 0.45);
      problem.has_material = dice.chance(0.8);
      problem.model        = problem.dim() == 2 ? "kirchhoff" : "auto";
      if (problem.has_material && dice.chance(0.25))
        problem.model = "von karman";
      if (problem.has_material && dice.chance(0.25))
        problem.grain = dice.between(-90, 90);
      if (dice.chance(0.2))
        problem.thickening = {dice.between(-0.3, 1), draw_profile(dice, problem)};
      if (dice.chance(0.3))
        problem.ballast = draw_datum(dice, problem, dice.scale(0.1, 3));
    }

    void
    draw_edges(Dice &dice, Problem &problem)
    {
      const double unit   = problem.stiffness() / problem.length;
      const bool   floats = dice.chance(0.15);
      for (const std::string &edge : problem.edges())
        {
          const std::string &condition = problem.conditions[edge] =
            floats ? "free" :
                     dice.pick({"clamped", "hinged", "hinged", "guided", "free", "free"});
          if (!fixes_u(condition) && dice.chance(0.3))
            problem.springs[edge] = draw_edge_datum(dice,
                                                    problem,
                                                    draw_spring_factor(dice) * unit /
                                                      std::pow(problem.length, 2));
          if (!fixes_slope(condition) && dice.chance(0.15))
            problem.rotational_springs[edge] =
              draw_edge_datum(dice, problem, draw_spring_factor(dice) * unit);
          if (problem.model == "von karman" && dice.chance(0.6))
            problem.held_in_plane.push_back(edge);
        }

      if (!problem.is_round() && dice.chance(0.12))
        problem.line = dice.whole(1, 2);
      else if (!problem.is_round() && problem.model != "von karman" && dice.chance(0.1))
        for (const char *edge : {"left", "right"})
          {
            problem.conditions[edge] = "periodic";
            problem.springs.erase(edge);
            problem.rotational_springs.erase(edge);
          }

      const auto is_plain = [](const auto &edge) { return edge.second != "free"; };
      if (problem.shape == Shape::rectangle && problem.model == "kirchhoff" &&
          !problem.grain && problem.thickening.size == 0 &&
          std::all_of(problem.conditions.begin(), problem.conditions.end(), is_plain) &&
          dice.chance(0.5))
        problem.model = "biharmonic";
    }

    void
    draw_attachments(Dice &dice, Problem &problem)
    {
      const double area = problem.length * (problem.dim() == 1 ? 1 : problem.width);
      const double bed  = problem.stiffness() / std::pow(problem.length, 4);
      if (dice.chance(0.25))
        problem.foundation =
          draw_datum(dice,
                     problem,
                     bed * (dice.chance(0.2) ? dice.scale(1e-8, 1) : dice.scale(1, 3e3)));
      if (dice.chance(0.25))
        {
          problem.tension = {dice.scale(1, 300) * bed * problem.length * problem.length,
                             draw_profile(dice, problem)};
          const double across   = dice.chance(0.5) ? dice.between(0, 1) : 0;
          problem.tension_parts = {{1, across, std::sqrt(across) * dice.between(-1, 1)}};
        }
      while (dice.chance(0.25))
        problem.masses.push_back(
          draw_point(dice, dice.scale(1e-2, 30) * problem.density() * area));
      while (dice.chance(0.35))
        problem.point_springs.push_back(
          draw_point(dice, draw_spring_factor(dice) * bed * area));
      while (dice.chance(0.25) && problem.supports.size() < 3)
        problem.supports.push_back(draw_point(dice));
      problem.probes = {draw_point(dice), draw_point(dice)};
    }

    /// Each would deflect the plate by about @p reach.
    void
    draw_loads(Dice &dice, const double omega, const double reach, Problem &problem)
    {
      const double area  = problem.length * (problem.dim() == 1 ? 1 : problem.width);
      const double force = problem.force_scale =
        problem.total_mass() * omega * omega * reach;
      const double span = std::min(
        problem.length,
        std::pow(problem.stiffness() / problem.density(), 0.25) * 2 / std::sqrt(omega));
      const double side = problem.dim() == 1 ? 1 : problem.length;
      const auto   size = [&] { return draw_sign(dice) * dice.scale(0.3, 1); };

      for (const auto &[edge, condition] : problem.conditions)
        {
          if (condition == "periodic")
            continue;
          if (!fixes_u(condition) && dice.chance(0.4))
            problem.shear_forces[edge] =
              draw_edge_datum(dice, problem, size() * force / side);
          if (!fixes_slope(condition) && dice.chance(0.15))
            problem.moments[edge] =
              draw_edge_datum(dice, problem, size() * force * span / side / 4);
          if (fixes_slope(condition) && problem.shape != Shape::rectangle &&
              dice.chance(0.1))
            problem.slopes[edge] = {size() * reach / problem.length};
        }
      if (dice.chance(0.2))
        problem.displacement = size() * reach;
      while (dice.chance(0.35))
        problem.forces.push_back(draw_point(dice, size() * force));
      if (dice.chance(0.5) || (problem.forces.empty() && problem.shear_forces.empty()))
        problem.pressure = draw_datum(dice, problem, size() * force / area);
    }

    void
    draw_damping(Dice &dice, const double omega, Problem &problem)
    {
      if (dice.chance(0.3))
        problem.damping =
          draw_datum(dice, problem, dice.scale(0.01, 1) * omega * problem.density());
      if (dice.chance(0.25))
        problem.stiffness_damping = dice.scale(1e-3, 0.3) / omega;
      while (dice.chance(0.2))
        problem.dampers.push_back(
          draw_point(dice, dice.scale(0.01, 1) * omega * problem.total_mass()));
      if ((problem.analysis == "harmonic" || problem.method == "modal") &&
          dice.chance(0.6))
        problem.damping_ratio = dice.scale(3e-3, 0.3);
    }

    void
    draw_motion(Dice &dice, const double omega, const double reach, Problem &problem)
    {
      problem.method =
        dice.pick({"implicit", "implicit", "modal", "modal", "conserving"});
      // Steps are dear.
      if (problem.dim() == 2)
        {
          problem.degree = problem.is_round() ? 4 : 3;
          problem.cells  = {
             {std::min(problem.cells[0], 4U), std::min(problem.cells[1], 3U)}};
        }
      problem.n_modes   = problem.dim() == 1 ? 12 : 24;
      problem.duration  = dice.scale(1.5, 6) / omega;
      problem.end_time  = problem.duration * dice.between(0.6, 2);
      problem.stays     = dice.chance(0.5);
      problem.n_samples = dice.whole(1, 30);
      if (dice.chance(0.15))
        problem.initial_amplitude = reach;
      if (problem.method == "implicit" && dice.chance(0.3))
        problem.n_steps = dice.whole(150, 250);
      // It does not meet the supports, so no affordable step would meet the
      // Time/Accuracy.
      if (problem.n_steps > 0 && dice.chance(0.5))
        problem.initial_velocity = {omega * reach,
                                    {problem.is_round() ? Kind::uniform : Kind::ramp}};
      if (!problem.is_round() && dice.chance(0.1))
        problem.moving_force =
          draw_point(dice, problem.total_mass() * omega * omega * reach);
    }
  } // namespace

  PointDatum
  draw_point(Dice &dice, const double size)
  {
    return {{{dice.between(0.02, 0.98), dice.between(0.02, 0.98)}}, size};
  }

  Problem
  draw_structure(Dice &dice)
  {
    Problem problem;
    draw_shape(dice, problem);
    draw_material(dice, problem);
    draw_edges(dice, problem);
    draw_attachments(dice, problem);
    return problem;
  }

  void
  draw_analysis(Dice &dice, const double omega, Problem &problem)
  {
    problem.analysis = problem.is_held ? dice.pick({"static",
                                                    "static",
                                                    "static",
                                                    "modes",
                                                    "buckling",
                                                    "harmonic",
                                                    "harmonic",
                                                    "transient",
                                                    "transient",
                                                    "transient"}) :
                                         dice.pick({"modes", "harmonic", "transient"});
    // The tension may be what holds the plate, and buckling takes it for the load.
    if (problem.analysis == "buckling" && problem.tension.size != 0)
      problem.analysis = "static";
    const double reach = problem.thickness * dice.scale(0.03, 1);
    const double bed   = problem.stiffness() / std::pow(problem.length, 4);

    if (problem.analysis == "buckling")
      {
        const double force = bed * problem.length * problem.length;
        problem.tension    = {
             -force, draw_feature(dice, dice.chance(0.5) ? Kind::patch : Kind::uniform)};
        problem.tension.profile.radius = {
          {dice.between(0.15, 0.3), dice.between(0.15, 0.3)}};
        problem.tension.profile.centre = {
          {dice.between(0.3, 0.7), dice.between(0.3, 0.7)}};
        problem.tension_parts = {{1, dice.between(0, 1), dice.between(-0.3, 0.3)}};
        if (problem.shape == Shape::rectangle && problem.held_in_plane.empty() &&
            problem.model != "biharmonic" && !problem.is_periodic() && dice.chance(0.5))
          problem.traction = draw_edge_datum(dice, problem, -force);
        problem.n_modes = 2;
        return;
      }
    if (problem.analysis == "modes" && (!problem.is_held || problem.is_linear()))
      return;

    if (problem.analysis == "modes")
      problem.extras["Modes/About"] = "equilibrium";
    if (problem.analysis == "harmonic")
      {
        problem.model       = problem.model != "von karman" ? problem.model :
                              problem.dim() == 2            ? "kirchhoff" :
                                                              "auto";
        problem.frequencies = {dice.scale(0.1, 1) * omega / (2 * M_PI),
                               dice.scale(1, 8) * omega / (2 * M_PI)};
        problem.sweeps      = dice.chance(0.2);
      }
    else if (dice.chance(0.15))
      problem.cubic =
        draw_datum(dice,
                   problem,
                   problem.density() * omega * omega / std::pow(problem.thickness, 2));
    if (problem.analysis == "transient")
      draw_motion(dice, omega, reach, problem);
    if (problem.analysis == "transient" || problem.analysis == "harmonic")
      draw_damping(dice, omega, problem);
    draw_loads(dice, omega, reach, problem);
    // Without damping, a sweep's peaks have no bound.
    if (problem.sweeps)
      problem.damping_ratio = dice.scale(0.01, 0.1);
    if (problem.analysis == "transient" && problem.n_steps == 0 &&
        problem.explicit_work() < 3e6 && dice.chance(0.7))
      {
        problem.method        = "explicit";
        problem.damping_ratio = 0;
      }

    // Edges and fluxes that lose energy take no data.
    const bool has_edge_data =
      problem.displacement != 0 ||
      problem.slopes.size() + problem.moments.size() + problem.shear_forces.size() > 0;
    if (problem.analysis == "transient" && problem.dim() == 1 &&
        problem.method == "implicit" && !has_edge_data && dice.chance(0.5))
      problem.extras["Boundary/Dissipation"] = "0.1";
    if (problem.analysis == "transient" && problem.method == "implicit" &&
        !has_edge_data && dice.chance(0.3) &&
        (problem.dim() == 1 || problem.model == "biharmonic"))
      problem.flux = "sommerfeld";
  }
} // namespace ledg::internal
