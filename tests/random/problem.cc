#include "problem.h"

#include "base/text.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    /// A bump falls to exp(-36) at the sides of its patch.
    constexpr double steepness = 36;
  } // namespace

  std::string
  Profile::text(const std::vector<std::string> &coordinates) const
  {
    std::vector<std::string> inside;
    std::vector<std::string> squares;
    for (std::size_t d = 0; d < coordinates.size(); ++d)
      {
        const std::string offset =
          concat('(', coordinates[d], " - ", full_precision(centre[d]), ')');
        inside.push_back(concat("abs", offset, " < ", full_precision(radius[d])));
        squares.push_back(concat('(', offset, '/', full_precision(radius[d]), ")^2"));
      }

    switch (coordinates.empty() ? Kind::uniform : kind)
      {
        case Kind::ramp:
          return "(0.5 + " + coordinates[0] + ')';
        case Kind::patch:
          return '(' + join(inside, " && ") + " ? 1 : 0)";
        case Kind::bump:
          return concat("exp(-", steepness, "*(", join(squares, " + "), "))");
        case Kind::spot:
          return '(' + join(squares, " + ") + " < 1)";
        default:
          return "1";
      }
  }

  double
  Profile::mean(const unsigned int n) const
  {
    if (n == 0 || kind == Kind::uniform || kind == Kind::ramp)
      return 1;
    const double patch = n == 1 ? 2 * radius[0] : 4 * radius[0] * radius[1];
    if (kind == Kind::bump)
      return patch * std::pow(M_PI / steepness / 4, n / 2.);
    return kind == Kind::spot && n == 2 ? patch * M_PI / 4 : patch;
  }

  unsigned int
  Problem::dim() const
  {
    return shape == Shape::beam ? 1 : 2;
  }

  bool
  Problem::is_round() const
  {
    return shape == Shape::disc || shape == Shape::annulus;
  }

  std::vector<std::string>
  Problem::edges() const
  {
    switch (shape)
      {
        case Shape::beam:
          return {"left", "right"};
        case Shape::rectangle:
          return {"left", "right", "bottom", "top"};
        case Shape::disc:
          return {"outer"};
        default:
          return {"outer", "inner"};
      }
  }

  namespace
  {
    /// ∫ @p profile over the whole plate.
    double
    integral(const Problem &problem, const Profile &profile)
    {
      if (!problem.is_round())
        return profile.mean(problem.dim()) * problem.length *
               (problem.dim() == 1 ? 1 : problem.width);

      const double square = problem.length * problem.length / 4;
      const Window window = window_of(problem);
      if (profile.kind != Profile::Kind::uniform)
        return profile.mean(2) * window.size[0] * window.size[1];
      return M_PI * square *
             (problem.shape == Problem::Shape::disc ? 1 : 1 - hole_share * hole_share);
    }
  } // namespace

  Window
  window_of(const Problem &problem)
  {
    const double r = problem.length / 2;
    if (problem.shape == Problem::Shape::disc)
      return {{{-0.6 * r, -0.6 * r}}, {{1.2 * r, 1.2 * r}}};
    if (problem.shape == Problem::Shape::annulus)
      return {{{0.45 * r, -0.35 * r}}, {{0.45 * r, 0.7 * r}}};
    return {{}, {{problem.length, problem.width}}};
  }

  double
  Problem::total_load() const
  {
    double sum = pressure.size * integral(*this, pressure.profile);
    for (const PointDatum &force : forces)
      sum += force.size;
    for (const auto &[edge, load] : shear_forces)
      if (is_round())
        sum += load.size * M_PI * length * (edge == "inner" ? hole_share : 1);
      else if (dim() == 2)
        sum += load.size * load.profile.mean(1) *
               (edge == "left" || edge == "right" ? width : length);
      else
        sum += load.size;
    return sum;
  }

  double
  Problem::total_mass() const
  {
    double sum =
      density() * (integral(*this, {}) + ballast.size * integral(*this, ballast.profile));
    for (const PointDatum &mass : masses)
      sum += mass.size;
    return sum;
  }

  double
  Problem::density() const
  {
    return mass_density * thickness * (dim() == 1 ? width : 1);
  }

  double
  Problem::stiffness() const
  {
    return young * std::pow(thickness, 3) / 12 *
           (dim() == 1 ? width : 1 / (1 - poisson * poisson));
  }

  bool
  Problem::is_linear() const
  {
    return model != "von karman" && cubic.size == 0;
  }

  bool
  Problem::is_periodic() const
  {
    return conditions.count("left") > 0 && conditions.at("left") == "periodic";
  }

  double
  Problem::smallest_cell() const
  {
    return std::min(length / cells[0], dim() == 1 ? HUGE_VAL : width / cells[1]);
  }

  double
  Problem::explicit_work() const
  {
    const double h = smallest_cell();
    double       highest =
      2 * std::pow(degree + 1, 4) * std::sqrt(stiffness() / density()) / (h * h);
    highest *= 1 + stiffness_damping * highest;
    const bool is_stiff =
      is_round() || flux == "sommerfeld" || extras.count("Boundary/Dissipation") > 0 ||
      springs.size() + rotational_springs.size() + point_springs.size() + dampers.size() >
        0;
    return is_stiff ? HUGE_VAL :
                      highest * end_time * cells[0] * (dim() == 1 ? 1 : cells[1]) *
                        std::pow(degree + 1, dim());
  }

  double
  final_load_factor(const Problem &problem)
  {
    if (problem.end_time >= problem.duration)
      return problem.stays ? 1 : 0;
    return std::pow(
      std::sin(M_PI * problem.end_time / problem.duration / (problem.stays ? 2 : 1)), 4);
  }
} // namespace ledg::internal
