#ifndef ledg_stepping_stage_load_h
#define ledg_stepping_stage_load_h

#include "stepping/method.h"
#include "stepping/time_pieces.h"
#include "terms/load.h"

namespace ledg::internal
{
  /// The loads in a Runge-Kutta method's stages.
  ///
  /// Where g jumps or peaks within a step, its values at the stages' times say little.
  /// The stages then get a polynomial with g's own moments over the step, so that any
  /// pulse delivers its exact impulse.
  ///
  /// A stiff mode follows g at once, while the stages follow a smooth solution only to
  /// their own low order. With g(t + c Δt) in the stages, that mismatch costs an implicit
  /// method up to two orders. So the polynomial gets the stages' errors too: we put
  /// Δtᵏ k! (Aᵏ 1)ᵢ for each power (s - t)ᵏ, which is what the method would make of that
  /// power in stage i. That would amplify a jump tenfold, so a step that does not resolve
  /// g takes only the moments that the method integrates twice without error.
  ///
  /// A gap between the plate and a moving support gives forces without bound. So where
  /// the last stage is the step's end, it gets the support's true place, and the stages
  /// before it their share of that change. In the midpoint rule, the mean of a stiff
  /// mode's two ends follows the load, so a support counts with the mean of its own two
  /// ends.
  class StageLoad : public Load
  {
  public:
    StageLoad(const Space &space, Loads loads, const Method &method);

    /// Whether any load changes in time.
    bool
    is_needed() const;

    void
    begin_step(double time, double step);

    /// With moments, it takes the place of the time.
    unsigned int stage = 0;

    void
    set_time(double time) override;

    void
    add(const Chunk &chunk, double factor, double *out) override;

    void
    report_faults() const override;

  private:
    /// Adds the share of the step between these two fractions of it to the moments.
    void
    integrate(double time, double step, double from, double to);

    bool
    is_resolved() const;

    /// Adds their load at this @p time to `of_supports`.
    void
    add_supports(double time, double factor);

    /// Sets `of_supports` to what the last stage lacks of their true load.
    void
    find_gap(double end);

    const Space &space;
    Loads        loads;

    std::vector<TimeCutter>    cutters;
    std::vector<PassageCutter> passages;

    Rule        rule;
    std::size_t n_robust;
    /// In every step, if the method asks for that.
    bool always;
    /// Of g, in the step's Legendre polynomials. The stages take the first n_used, or
    /// with none, g itself.
    std::vector<std::vector<double>> moments;
    std::size_t                      n_used = 0;
    LineMatrix                       to_stages;

    /// The moving supports, if they need more than the other loads: in the midpoint rule,
    /// they are not among those. Each stage adds its share of `of_supports`.
    Loads               supports;
    bool                is_midpoint;
    std::vector<double> of_supports, shares;
    /// The supports' part of the `moments`.
    std::vector<std::vector<double>> support_moments;
  };
} // namespace ledg::internal

#endif
