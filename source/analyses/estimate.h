#ifndef ledg_analyses_estimate_h
#define ledg_analyses_estimate_h

#include "analyses/setup.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// The errors that the mesh leaves in results without time. The discrete curvature
  /// differs from that of u within the cells by what their jumps add, and the energy of
  /// this difference goes as the square of the error in the energy.
  class Estimate
  {
  public:
    explicit Estimate(const Setup &setup);

    /// Whether the parameters ask for it.
    bool
    is_wanted() const;

    /// Of the ratio of a shape's @p energy to some other, such as ω² or a buckling
    /// factor, to this @p power.
    void
    add_ratio(const State       &shape,
              const Energy      &energy,
              double             power,
              const std::string &subject);

    /// Of u in the L2 norm, for the @p parts of one motion. A resonance amplifies what
    /// the stiffness is off by.
    void
    add_displacement(const std::vector<const State *> &parts,
                     double                            energy,
                     double                            amplification,
                     const std::string                &subject);

    /// Sets the result's estimates, and warns if they are too large.
    void
    report(Result &result, std::vector<std::string> &warnings) const;

    /// Each of this rank's cells' share in the errors, and whether it touches a
    /// singularity.
    std::vector<double> shares;
    std::vector<bool>   is_singular;
    /// What no refinement removes: the error of a file's curves.
    double of_geometry = 0;

  private:
    struct Errors
    {
      std::vector<double> energy, square;
    };

    /// By cell: twice the error's energy, and the square of its L2 norm.
    Errors
    errors_of(const State &state) const;

    void
    add(const std::vector<double> &by_cell, const std::string &subject);

    void
    survey_cells();

    const Setup                &setup;
    std::optional<CellGradient> gradient;
    /// By cell: its size, what its energy is multiplied by, and a bit for each direction
    /// in which it has no neighbours.
    std::vector<double>       sizes, weights;
    std::vector<unsigned int> lonely;

    std::vector<double> errors;
    std::string         worst, first_too_large;
  };
} // namespace ledg::internal

#endif
