#ifndef ledg_analyses_estimate_h
#define ledg_analyses_estimate_h

#include "analyses/setup.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// The errors that the mesh leaves in results without time. Two things vanish for the
  /// true solution, and their energies go as the error of the energy: the residual, which
  /// is what the jumps of the moments add to the forces, and the gap, which is what the
  /// jumps of u add to the curvature.
  class Estimate
  {
  public:
    explicit Estimate(const Setup &setup);

    /// Whether the parameters ask for it.
    bool
    is_wanted() const;

    /// Of the frequency of a mode with this @p square, or if that is 0, of a buckling
    /// factor.
    void
    add_ratio(const State       &shape,
              const Energy      &energy,
              double             square,
              const std::string &subject);

    /// A phase of a motion, and the share of the loads that it has.
    using Part = std::pair<const State *, double>;

    /// Of u in the L2 norm, for the @p parts of one motion. A resonance amplifies what
    /// the stiffness is off by.
    void
    add_displacement(const std::vector<Part> &parts,
                     double                   omega,
                     double                   energy,
                     double                   amplification,
                     const std::string       &subject);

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
    errors_of(const State &state, double load_factor, double square) const;

    State
    gaps_of(const State &state) const;

    /// Their energies by cell, but for those at singularities.
    std::vector<double>
    residuals_of(const State &state, double load_factor, double square) const;

    /// Of the moments, within the cells.
    std::vector<double>
    double_divergence(const State &state, const Chunk &chunk) const;

    void
    add(const std::vector<double> &by_cell, const std::string &subject);

    void
    survey_cells();

    const Setup                &setup;
    std::optional<CellGradient> gradient;
    LineMatrix                  tail;
    /// By cell: its size, what its energy is multiplied by, and a bit for each direction
    /// in which it has no neighbours.
    std::vector<double>       sizes, weights;
    std::vector<unsigned int> lonely;

    std::vector<double> errors;
    std::string         worst, first_too_large;
    /// Fourth derivatives on smaller cells are mostly the solvers' noise.
    double tiny_size = 0;
  };
} // namespace ledg::internal

#endif
