#ifndef ledg_stepping_method_h
#define ledg_stepping_method_h

#include <string>
#include <vector>

namespace ledg::internal
{
  /// A time integrator, with its Butcher tableau.
  struct Method
  {
    enum class Kind
    {
      low_storage,
      explicit_stages,
      /// With one value on the diagonal, besides zeros, so that one factorization serves.
      diagonally_implicit,
      conserving
    };

    /// @p name is one of names().
    explicit Method(const std::string &name);

    /// explicit, implicit, conserving, and those of deal.II's TimeStepping in lower case.
    static std::vector<std::string>
    names();

    bool
    is_explicit() const;

    /// The largest r such that no mode grows by more than 1% in a run, if step ×
    /// eigenvalue lies in the left half of the disc of radius r. @p span is the end time
    /// times the largest eigenvalue.
    double
    stable_radius(double span) const;

    std::string description;
    Kind        kind = Kind::explicit_stages;
    /// Square.
    std::vector<std::vector<double>> a;
    std::vector<double>              b, c;
    /// For a StageLoad. With 0, each stage takes g at its own time.
    unsigned int n_load_samples = 0;
  };
} // namespace ledg::internal

#endif
