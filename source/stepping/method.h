#ifndef ledg_stepping_method_h
#define ledg_stepping_method_h

#include <complex>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// A time integrator, with its Butcher tableau.
  struct Method
  {
    /// Which stepper runs it.
    enum class Kind
    {
      low_storage,
      explicit_stages,
      /// With one value on the diagonal, besides zeros, so that one factorization serves.
      diagonally_implicit,
      conserving
    };

    /// Looks up the method with one of the names().
    explicit Method(const std::string &name);

    /// The choices of Time/Method: explicit, implicit, conserving, and those of deal.II's
    /// TimeStepping in lower case.
    static std::vector<std::string>
    names();

    /// Whether its stages need no solver.
    bool
    is_explicit() const;

    /// The largest r such that no mode grows by more than 1% in a run, if step ×
    /// eigenvalue lies in the left half of the disc of radius r. @p span is the end time
    /// times the largest eigenvalue.
    double
    stable_radius(double span) const;

    /// How many moments of a load over a step give both v and u their exact change.
    unsigned int
    n_load_moments() const
    {
      return order > 2 ? order - 1 : 1;
    }

    /// The factor by which a step multiplies a mode, for z = step × eigenvalue.
    std::complex<double>
    amplification(std::complex<double> z) const;

    std::string description;
    /// On linear problems.
    unsigned int order = 0;
    Kind         kind  = Kind::explicit_stages;
    /// The tableau. Its matrix is square.
    std::vector<std::vector<double>> a;
    std::vector<double>              b, c;
    /// Whether the stages take a StageLoad's moments in every step.
    bool has_stiff_loads = false;
  };
} // namespace ledg::internal

#endif
