#include "base/text.h"

#include <ledg/scheme/flux.h>

namespace ledg
{
  namespace
  {
    std::string
    text(const GeneralFlux::Pair &pair)
    {
      return internal::concat(pair[0], ", ", pair[1]);
    }
  } // namespace

  GeneralFlux::GeneralFlux(const Pair &alpha, const Pair &beta, const Pair &tau)
    : alpha(alpha)
    , beta(beta)
    , tau(tau)
  {}

  // The paper's (2.15), with {a}_α = α a_right + (1 - α) a_left and [a] = a_left -
  // a_right:
  //
  //   v*     = {v}_α₁ + β₁ [∂ₙw],      w*     = {w}_(1-α₂) - τ₂ [∂ₙv],
  //   (∂ₙv)* = {∂ₙv}_α₂ - β₂ [w],      (∂ₙw)* = {∂ₙw}_(1-α₁) + τ₁ [v].
  Traces
  GeneralFlux::apply(const Traces &left, const Traces &right) const
  {
    const auto mean = [&](double Traces::*trace, const double weight) {
      return weight * (right.*trace) + (1 - weight) * (left.*trace);
    };
    const auto jump = [&](double Traces::*trace) { return left.*trace - right.*trace; };

    Traces star;
    star.v       = mean(&Traces::v, alpha[0]) + beta[0] * jump(&Traces::slope_w);
    star.w       = mean(&Traces::w, 1 - alpha[1]) - tau[1] * jump(&Traces::slope_v);
    star.slope_v = mean(&Traces::slope_v, alpha[1]) - beta[1] * jump(&Traces::w);
    star.slope_w = mean(&Traces::slope_w, 1 - alpha[0]) + tau[0] * jump(&Traces::v);
    return star;
  }

  std::string
  GeneralFlux::name() const
  {
    return "custom (alpha " + text(alpha) + "; beta " + text(beta) + "; tau " +
           text(tau) + ")";
  }

  AlternatingFlux::AlternatingFlux()
    : GeneralFlux({{1, 1}}, {}, {})
  {}

  std::string
  AlternatingFlux::name() const
  {
    return "alternating";
  }

  CentralFlux::CentralFlux()
    : GeneralFlux({{0.5, 0.5}}, {}, {})
  {}

  std::string
  CentralFlux::name() const
  {
    return "central";
  }

  SommerfeldFlux::SommerfeldFlux(const Pair &xi)
    : GeneralFlux({{0.5, 0.5}}, {{xi[0] / 2, xi[1] / 2}}, {{0.5 / xi[0], 0.5 / xi[1]}})
    , xi(xi)
  {}

  std::string
  SommerfeldFlux::name() const
  {
    return "sommerfeld (xi " + text(xi) + ")";
  }
} // namespace ledg
