#ifndef ledg_terms_load_h
#define ledg_terms_load_h

#include "formula/expression.h"
#include "terms/term.h"

#include <algorithm>

namespace ledg::internal
{
  /// A term g on the right side of the equation, projected onto the space.
  class Load
  {
  public:
    virtual ~Load() = default;

    /// Sets the time for the next calls of add(). Called on all ranks.
    virtual void
    set_time(double time) = 0;

    /// Adds @p factor M⁻¹ (g, φ) to a chunk's values at the nodes.
    virtual void
    add(const Chunk &chunk, double factor, double *out) = 0;

    /// Throws an InputError on all ranks, if g has given a value that is not finite.
    virtual void
    report_faults() const
    {}

    /// Adds a warning of what its quadrature has not resolved so far.
    virtual void
    add_warnings(std::vector<std::string> & /*warnings*/) const
    {}

    /// Whether it stands for the given motion of supports, even a fixed offset.
    virtual bool
    moves_supports() const
    {
      return false;
    }

    /// The derivative in time of such a load, if it is no sum of fixed shapes.
    virtual std::shared_ptr<Load>
    rate() const
    {
      return nullptr;
    }

    /// Adds what the supports' motion changes in the @p energy. The other terms give that
    /// for supports at rest.
    virtual void
    correct_energy(double /*time*/, const State & /*state*/, Energy & /*energy*/)
    {}

    /// One term a(t) b(x) of a load.
    struct Part
    {
      /// A formula in t.
      Expression                 amplitude;
      const std::vector<double> *shape;
    };

    /// The terms of a load that is a sum of fixed shapes. The choice of steps looks at
    /// these, and at the next two.
    virtual std::vector<Part>
    parts() const
    {
      return {};
    }

    /// For a load that moves, a formula in t that may stand for how strongly it excites
    /// the low modes. Else its norm does.
    virtual std::optional<Expression>
    strength() const
    {
      return std::nullopt;
    }

    /// For any load that is no sum of fixed shapes, formulas in x and t that jump or
    /// change fast when it does.
    virtual std::vector<Expression>
    movements() const
    {
      return {};
    }
  };

  using Loads = std::vector<std::shared_ptr<Load>>;

  /// Whether some support's given motion changes in time.
  inline bool
  supports_change(const Loads &loads)
  {
    return std::any_of(loads.begin(), loads.end(), [](const std::shared_ptr<Load> &load) {
      const std::vector<Load::Part> parts = load->parts();
      return load->moves_supports() &&
             (!load->movements().empty() ||
              std::any_of(parts.begin(), parts.end(), [](const Load::Part &part) {
                return part.amplitude.depends_on_time();
              }));
    });
  }
} // namespace ledg::internal

#endif
