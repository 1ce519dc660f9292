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

    /// Shown in a run's header, and compared when a checkpoint is resumed.
    virtual std::string
    name() const = 0;
  };

  /// The paper's family. It loses energy at the rate
  /// ∫ τ₁[v]² + β₁[∂ₙw]² + β₂[w]² + τ₂[∂ₙv]².
  class GeneralFlux : public Flux
  {
  public:
    using Pair = std::array<double, 2>;

    GeneralFlux(const Pair &alpha, const Pair &beta, const Pair &tau);

    Traces
    apply(const Traces &left, const Traces &right) const override;

    std::string
    name() const override;

  private:
    Pair alpha, beta, tau;
  };

  /// α = 1: v from the right, w from the left.
  class AlternatingFlux : public GeneralFlux
  {
  public:
    AlternatingFlux();

    std::string
    name() const override;
  };

  /// α = ½.
  class CentralFlux : public GeneralFlux
  {
  public:
    CentralFlux();

    std::string
    name() const override;
  };

  /// α = ½, β = ξ/2, τ = 1/(2ξ).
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
