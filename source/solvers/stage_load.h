#ifndef ledg_solvers_stage_load_h
#define ledg_solvers_stage_load_h

#include "operators/load.h"
#include "solvers/method.h"

namespace ledg::internal
{
  /// The forcing of a Runge-Kutta method's stages, free of order reduction.
  ///
  /// A stiff mode follows g at once, while the stages follow a smooth solution only to
  /// their own low order. With g(t + c Δt) in the stages, that mismatch costs up to two
  /// orders. So g gets the stages' errors too: we interpolate it in time, and put Δtᵏ k!
  /// (Aᵏ 1)ᵢ for each power (s - t)ᵏ, which is what the method would make of that power
  /// in stage i.
  class StageLoad : public Load
  {
  public:
    StageLoad(const Space &space, std::shared_ptr<Load> load, const Method &method);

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
    const Space          &space;
    std::shared_ptr<Load> load;
    /// Gauss points of the step, and the load at each.
    std::vector<double>              points;
    std::vector<std::vector<double>> samples;
    /// From the samples to the stages.
    LineMatrix weights;
  };
} // namespace ledg::internal

#endif
