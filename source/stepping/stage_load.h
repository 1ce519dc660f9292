#ifndef ledg_stepping_stage_load_h
#define ledg_stepping_stage_load_h

#include "stepping/method.h"
#include "terms/load.h"

namespace ledg::internal
{
  /// The forcing of a Runge-Kutta method's stages, free of order reduction.
  ///
  /// A stiff mode follows g at once, while the stages follow a smooth solution only to
  /// their own low order. With g(t + c Δt) in the stages, that mismatch costs up to two
  /// orders. So g gets the stages' errors too: we interpolate it in time, and put Δtᵏ k!
  /// (Aᵏ 1)ᵢ for each power (s - t)ᵏ, which is what the method would make of that power
  /// in stage i.
  ///
  /// That would amplify a jump of g within a step tenfold. A step that does not resolve g
  /// therefore takes only its cubic part.
  class StageLoad : public Load
  {
  public:
    StageLoad(const Space &space, Loads loads, const Method &method);

    void
    begin_step(double time, double step);

    /// Takes the place of the time.
    unsigned int stage = 0;

    void
    set_time(double time) override;

    void
    add(const Chunk &chunk, double factor, double *out) override;

    void
    report_faults() const override;

  private:
    bool
    is_resolved() const;

    static constexpr std::size_t n_robust = 4;

    const Space &space;
    Loads        loads;
    /// Where in the step g is sampled.
    Rule rule;
    /// Of g, in the step's Legendre polynomials. The stages take the first n_used.
    std::vector<std::vector<double>> coefficients;
    std::size_t                      n_used = 0;
    LineMatrix                       from_samples, to_stages;
  };
} // namespace ledg::internal

#endif
