#ifndef ledg_terms_load_h
#define ledg_terms_load_h

#include "formula/expression.h"
#include "terms/term.h"

#include <algorithm>

namespace ledg::internal
{
  /// A term on the right side, projected.
  class Load
  {
  public:
    virtual ~Load() = default;

    /// Called on all ranks.
    virtual void
    set_time(double time) = 0;

    /// out += factor M⁻¹ (g, φ).
    virtual void
    add(const Chunk &chunk, double factor, double *out) = 0;

    /// If g has given a value that is not finite, all ranks throw an InputError.
    virtual void
    report_faults() const
    {}

    /// Adds what it could not resolve so far.
    virtual void
    add_warnings(std::vector<std::string> & /*warnings*/) const
    {}

    /// Whether it stands for the given motion of supports, even a fixed offset.
    virtual bool
    moves_supports() const
    {
      return false;
    }

    /// Of such a load that is no sum of fixed shapes: its derivative in time.
    virtual std::shared_ptr<Load>
    rate() const
    {
      return nullptr;
    }

    /// The other terms' energies are those for supports at rest. This adds the
    /// difference.
    virtual void
    correct_energy(double /*time*/, const State & /*state*/, Energy & /*energy*/)
    {}

    // The choice of steps looks at these two.

    struct Part
    {
      /// A formula in t.
      Expression                 amplitude;
      const std::vector<double> *shape;
    };

    /// Of a load that is a sum of fixed shapes.
    virtual std::vector<Part>
    parts() const
    {
      return {};
    }

    /// For one that moves, a formula in t that may stand for how strongly it excites the
    /// low modes. Else its norm does.
    virtual std::optional<Expression>
    strength() const
    {
      return std::nullopt;
    }

    /// Of any other: formulas in x and t that jump or change fast when it does.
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
