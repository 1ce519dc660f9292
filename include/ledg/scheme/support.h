#ifndef ledg_scheme_support_h
#define ledg_scheme_support_h

#include <ledg/scheme/traces.h>

#include <string>

namespace ledg
{
  /// The boundary condition of an edge, as a numerical flux. It must be linear and create
  /// no energy; a run checks both before it starts. Periodic edges have none: the mesh
  /// joins them, and the Flux acts there.
  class Support
  {
  public:
    virtual ~Support() = default;

    /// v*, w* and their slopes. The normal points outwards.
    virtual Traces
    apply(const Traces &inside) const = 0;

    /// Whether u = 0 here. The stabilization puts springs on what is fixed.
    virtual bool
    fixes_displacement() const = 0;

    /// Whether ∂ₙu = 0 here.
    virtual bool
    fixes_slope() const = 0;

    /// The name that a run's header shows, and that is compared when a checkpoint is
    /// resumed.
    virtual std::string
    name() const = 0;
  };

  /// The paper's four edges. Each fixes u or else ∂ₙw, and ∂ₙu or else w.
  class StandardSupport : public Support
  {
  public:
    /// What the edge holds.
    enum class Kind
    {
      clamped, ///< u = ∂ₙu = 0
      hinged,  ///< u = w = 0
      guided,  ///< ∂ₙu = ∂ₙw = 0
      free     ///< w = ∂ₙw = 0
    };

    /// An edge of this @p kind. @p dissipation is the size of the paper's ν₁ and ν₂. Each
    /// takes the sign with which the edge loses energy.
    explicit StandardSupport(Kind kind, double dissipation = 0);

    Traces
    apply(const Traces &inside) const override;

    bool
    fixes_displacement() const override;

    bool
    fixes_slope() const override;

    std::string
    name() const override;

  private:
    Kind   kind;
    double dissipation;
  };
} // namespace ledg

#endif
