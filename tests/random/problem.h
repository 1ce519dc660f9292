#ifndef ledg_tests_random_problem_h
#define ledg_tests_random_problem_h

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// How a datum is spread over the window, which is the unit square in a problem's own
  /// coordinates: all of a beam or a rectangle, and a part of a round plate.
  struct Profile
  {
    enum class Kind
    {
      uniform,
      /// From 1/2 to 3/2, along the first coordinate.
      ramp,
      patch,
      /// A Gaussian that has died down within the patch.
      bump,
      /// The ellipse within the patch.
      spot
    };

    /// For the coordinates with these texts: one on a beam or an edge, and two on a
    /// plate.
    std::string
    text(const std::vector<std::string> &coordinates) const;

    /// Over so many coordinates, from its closed form.
    double
    mean(unsigned int n) const;

    Kind                  kind = Kind::uniform;
    std::array<double, 2> centre{}, radius{};
  };

  /// A size times a profile, in the plate or on an edge.
  struct Datum
  {
    double  size    = 0;
    Profile profile = {};
  };

  struct PointDatum
  {
    std::array<double, 2> place{};
    double                size = 0;
  };

  /// A problem with any of the entries, in SI units.
  struct Problem
  {
    enum class Shape
    {
      beam,
      rectangle,
      disc,
      annulus
    };

    unsigned int
    dim() const;

    bool
    is_round() const;

    /// The names of the edges.
    std::vector<std::string>
    edges() const;

    /// The sum of all loads at their full size, from the closed forms.
    double
    total_load() const;

    /// Likewise, if the thickness is uniform.
    double
    total_mass() const;

    /// ρ and D, where the profiles are 1.
    double
    density() const;

    double
    stiffness() const;

    bool
    is_linear() const;

    bool
    is_periodic() const;

    /// Of a beam or a rectangle.
    double
    smallest_cell() const;

    /// About as many as explicit steps would take, times the unknowns.
    double
    explicit_work() const;

    Shape shape = Shape::beam;
    /// The radius of a round plate is half its length. A beam's width is that of its
    /// section.
    double                      length = 1, width = 1;
    std::array<unsigned int, 2> cells{};
    unsigned int                degree = 3;
    std::string                 flux   = "alternating";

    std::string model = "auto";
    /// Else Density and Bending stiffness are given.
    bool   has_material = true;
    double thickness = 0, young = 0, mass_density = 0, poisson = 0;
    /// The thickness, and the mass density, are times 1 plus these.
    Datum thickening, ballast;
    /// In degrees, for wood.
    std::optional<double> grain;

    Datum foundation, damping, cubic, tension, pressure;
    /// The shares of Nxx, Nyy and Nxy in the tension.
    std::array<double, 3> tension_parts{};
    double                stiffness_damping = 0, damping_ratio = 0;

    /// By edge.
    std::map<std::string, std::string> conditions;
    std::map<std::string, Datum>       springs, rotational_springs, shear_forces, moments,
      slopes;
    /// If it is not 0, a hinged line crosses a beam or rectangle at this side of its
    /// cells.
    unsigned int line = 0;
    /// Of all supports together.
    double                   displacement = 0;
    std::vector<std::string> held_in_plane;
    /// It pulls outwards on the left and on the right.
    Datum traction;

    std::vector<PointDatum> forces, masses, point_springs, dampers, supports, probes;
    /// A force that crosses the window along its length, while the others act.
    PointDatum moving_force;

    std::string analysis = "modes";
    /// In Hz.
    std::vector<double> frequencies;
    /// From the first of those to the last.
    bool        sweeps = false;
    std::string method = "implicit";
    /// The loads rise and fall smoothly within the first, or if they `stay`, only rise.
    double duration = 0, end_time = 0;
    bool   stays = false;
    /// Times the lowest mode.
    double       initial_amplitude = 0;
    Datum        initial_velocity;
    unsigned int n_modes = 4, n_samples = 20;
    /// 0 leaves them to the program.
    unsigned int n_steps = 0;

    /// Whether it has no rigid motion.
    bool is_held = false;
    /// About the size of each load.
    double force_scale = 0;

    /// Further entries, which are the same in any view. An empty text leaves one out.
    std::map<std::string, std::string> extras;
  };

  /// An annulus's inner radius over its outer one.
  constexpr double hole_share = 0.4;

  /// Where the unit square of a problem's own coordinates lies.
  struct Window
  {
    std::array<double, 2> lower{}, size{};
  };

  Window
  window_of(const Problem &problem);

  /// The factor on the loads of a transient run at its end.
  double
  final_load_factor(const Problem &problem);
} // namespace ledg::internal

#endif
