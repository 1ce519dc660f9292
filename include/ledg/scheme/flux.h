#ifndef ledg_scheme_flux_h
#define ledg_scheme_flux_h

#include <ledg/scheme/traces.h>

#include <array>
#include <string>

namespace ledg
{
  /// The numerical flux between two cells. It must be linear, return the traces when both
  /// sides agree, and create no energy; a run checks all three before it starts.
  class Flux
  {
  public:
    virtual ~Flux() = default;

    /// v*, w* and their slopes. The normal points from left to right.
    virtual Traces
    apply(const Traces &left, const Traces &right) const = 0;

    /// The name that a run's header shows, and that is compared when a checkpoint is
    /// resumed.
    virtual std::string
    name() const = 0;
  };

  /// The paper's family of fluxes. It loses energy at the rate
  /// ∫ τ₁[v]² + β₁[∂ₙw]² + β₂[w]² + τ₂[∂ₙv]².
  class GeneralFlux : public Flux
  {
  public:
    using Pair = std::array<double, 2>;

    /// The flux with (α₁, α₂), (β₁, β₂) and (τ₁, τ₂).
    GeneralFlux(const Pair &alpha, const Pair &beta, const Pair &tau);

    Traces
    apply(const Traces &left, const Traces &right) const override;

    std::string
    name() const override;

  private:
    Pair alpha, beta, tau;
  };

  /// The flux with α = 1, which takes v from the right and w from the left. It keeps the
  /// energy.
  class AlternatingFlux : public GeneralFlux
  {
  public:
    AlternatingFlux();

    std::string
    name() const override;
  };

  /// The flux with α = ½, which takes the means. It keeps the energy.
  class CentralFlux : public GeneralFlux
  {
  public:
    CentralFlux();

    std::string
    name() const override;
  };

  /// The upwind flux, with α = ½, β = ξ/2 and τ = 1/(2ξ).
  class SommerfeldFlux : public GeneralFlux
  {
  public:
    explicit SommerfeldFlux(const Pair &xi);

    std::string
    name() const override;

  private:
    Pair xi;
  };
} // namespace ledg

#endif
