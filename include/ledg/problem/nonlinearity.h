#ifndef ledg_problem_nonlinearity_h
#define ledg_problem_nonlinearity_h

#include <cstddef>
#include <optional>
#include <string>

namespace ledg
{
  /// The term f(u). Its primitive F, which the energy needs, is found by quadrature from
  /// u = 0, where f must therefore be finite.
  class Nonlinearity
  {
  public:
    virtual ~Nonlinearity() = default;

    /// f(u).
    virtual double
    value(double u) const = 0;

    /// f'(u).
    virtual double
    derivative(double u) const = 0;

    /// The name that a run's header shows, and that is compared when a checkpoint is
    /// resumed.
    virtual std::string
    name() const = 0;

    /// f[i] = value(u[i]) for i < n. Override it with a loop that the compiler can
    /// vectorize, if f is a large part of the work.
    virtual void
    values(const double *u, double *f, std::size_t n) const;

    /// The degree, if f is a polynomial. F then needs fewer evaluations.
    virtual std::optional<unsigned int>
    polynomial_degree() const;
  };
} // namespace ledg

#endif
