#ifndef ledg_terms_load_h
#define ledg_terms_load_h

#include "problem/formula.h"
#include "space/space.h"

namespace ledg::internal
{
  /// The forcing g, projected.
  class Load
  {
  public:
    virtual ~Load() = default;

    virtual void
    set_time(double time) = 0;

    /// out += factor M⁻¹ (g, φ).
    virtual void
    add(const Chunk &chunk, double factor, double *out) = 0;

    /// If g has given a value that is not finite, all ranks throw an InputError.
    virtual void
    report_faults() const
    {}
  };

  using Loads = std::vector<std::shared_ptr<Load>>;

  /// Null for g = 0. Terms a(t) b(x) are projected once, with @p fine_rule. The rest is
  /// evaluated in every stage, with @p rule, from stored values of its parts without t.
  std::shared_ptr<Load>
  make_load(const Space   &space,
            const Formula &forcing,
            const Rule    &rule,
            const Rule    &fine_rule);
} // namespace ledg::internal

#endif
