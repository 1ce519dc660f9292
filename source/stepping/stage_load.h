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
  /// A gap between the plate and a moving support gives forces without bound, so two
  /// methods treat the supports apart; see `Supports`.
  class StageLoad : public Load
  {
  public:
    /// Takes the place of @p all loads.
    StageLoad(const Space &space, const Loads &all, const Method &method);

    /// Whether any load changes in time.
    bool
    is_needed() const;

    /// Finds the loads' moments over a step, if its stages need them.
    void
    begin_step(double time, double step);

    /// The present stage. Where there are moments, add() goes by it, and not by the time.
    unsigned int stage = 0;

    void
    set_time(double time) override;

    void
    add(const Chunk &chunk, double factor, double *out) override;

    void
    report_faults() const override;

  private:
    /// How the stages get the load of moving supports.
    enum class Supports
    {
      like_other_loads,
      /// In the midpoint rule, the mean of a stiff mode's two ends follows the load. So a
      /// support counts with the mean of its own two ends.
      mean_of_ends,
      /// The last stage is the step's end, and gets the support's true place. The stages
      /// before it get a share of that change.
      true_at_end
    };

    /// The treatment that suits a @p method.
    static Supports
    supports_in(const Method &method);

    /// Adds the share of the step between these two fractions of it to the moments.
    void
    integrate(double time, double step, double from, double to);

    /// Whether the moments beyond the robust ones are small, so that all may be used.
    bool
    is_resolved() const;

    /// Adds the supports' load at this @p time to the `correction`.
    void
    add_supports(double time, double factor);

    /// Adds what the last stage lacks of the supports' true load to the `correction`.
    void
    find_gap(double end);

    const Space   &space;
    const Supports treatment;
    /// The `supports` are those that it treats apart, and the `loads` all others.
    Loads       loads, supports;
    LoadCutters cutters;

    Rule rule;
    /// The moments that a step takes where it does not resolve g.
    std::size_t n_robust;
    /// Whether every step takes moments.
    bool always;
    /// Of g, in the step's Legendre polynomials. The stages take the first n_used, or
    /// with none, g itself.
    std::vector<std::vector<double>> moments;
    std::size_t                      n_used = 0;
    /// From the moments to each stage's load.
    LineMatrix to_stages;

    /// Each stage adds its share of the correction, which is empty without `supports`.
    std::vector<double> correction, shares;
    /// The supports' part of the `moments`, for `true_at_end`.
    std::vector<std::vector<double>> support_moments;
  };
} // namespace ledg::internal

#endif
