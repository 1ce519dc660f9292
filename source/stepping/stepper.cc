#include "stepping/stepper.h"

#include "base/arrays.h"
#include "stepping/stage_load.h"
#include "stepping/stage_solver.h"

namespace ledg::internal
{
  namespace
  {
    /// result = a x + b y.
    void
    combine(const double a, const State &x, const double b, const State &y, State &result)
    {
      for (unsigned int f = 0; f < result.n_blocks(); ++f)
        {
          const double     *first  = x.block(f).begin();
          const double     *second = y.block(f).begin();
          double           *out    = result.block(f).begin();
          const std::size_t n      = result.block(f).locally_owned_size();
#pragma omp simd
          for (std::size_t i = 0; i < n; ++i)
            out[i] = a * first[i] + b * second[i];
        }
    }

    /// What all methods have: a tableau, and the equation with its loads by stages.
    class Stages : public Stepper
    {
    protected:
      Stages(Method method, Dynamics equation, const double step)
        : method(std::move(method))
        , dynamics(std::move(equation))
        , step(step)
        , load(std::make_shared<StageLoad>(
            dynamics.space, dynamics.terms.loads, this->method))
      {
        if (load->is_needed())
          dynamics.terms.loads = {load};
      }

      /// Returns the time of the stage. Stages come in their order.
      double
      begin_stage(const std::size_t i, const double time) const
      {
        if (i == 0 && load->is_needed())
          load->begin_step(time, step);
        load->stage = i;
        return time + method.c[i] * step;
      }

      Method   method;
      Dynamics dynamics;
      double   step;

    private:
      std::shared_ptr<StageLoad> load;
    };

    /// deal.II's LowStorageRungeKutta, with its vector updates done inside the sweep. A
    /// stage then reads and writes each vector once.
    class LowStorage : public Stages
    {
    public:
      LowStorage(Method method, const Dynamics &dynamics, const double step)
        : Stages(std::move(method), dynamics, step)
        , stage(dynamics.bending->make_state())
        , next(dynamics.bending->make_state())
      {}

      void
      advance(const double time, State &state) override
      {
        // The first stage reads the state itself, so the sum must go elsewhere.
        sweep(0, time, state, state, next, stage);
        state.swap(next);
        for (std::size_t i = 1; i < method.b.size(); ++i)
          {
            sweep(i, time, stage, state, state, next);
            stage.swap(next);
          }
      }

    private:
      /// new_sum = sum + Δt b k and output = sum + Δt a k, for k = rates(input).
      void
      sweep(const std::size_t i,
            const double      time,
            const State      &input,
            const State      &sum,
            State            &new_sum,
            State            &output) const
      {
        const bool last   = i + 1 == method.b.size();
        const auto update = [&](const Chunk &chunk, const Dynamics::Rates &rates) {
          const double a = last ? 0 : step * method.a[i + 1][i];
          const double b = step * method.b[i];
          for (unsigned int f = 0; f < sum.n_blocks(); ++f)
            {
              const double *k      = rates[f];
              const double *old    = sum.block(f).begin() + chunk.first;
              double       *with_b = new_sum.block(f).begin() + chunk.first;
              double       *with_a = output.block(f).begin() + chunk.first;
              if (!last)
                {
#pragma omp simd
                  for (std::size_t j = 0; j < chunk.size; ++j)
                    with_a[j] = old[j] + a * k[j];
                }
#pragma omp simd
              for (std::size_t j = 0; j < chunk.size; ++j)
                with_b[j] = old[j] + b * k[j];
            }
        };
        dynamics.sweep(begin_stage(i, time), input, std::cref(update));
      }

      State stage, next;
    };

    /// Any explicit or singly diagonally implicit tableau.
    class RungeKutta : public Stages
    {
    public:
      RungeKutta(const Method   &method,
                 const Dynamics &dynamics,
                 const double    step,
                 const double    tolerance)
        : Stages(method, dynamics, step)
        , known(dynamics.bending->make_state())
        , stage(known)
        , rates(method.b.size(), known)
      {

        if (!method.is_explicit())
          solver.emplace(this->dynamics, step * method.a.back().back(), tolerance);
      }

      void
      advance(const double time, State &state) override
      {
        if (solver)
          stage = state;

        for (std::size_t i = 0; i < rates.size(); ++i)
          {

            add_rates(state, method.a[i], i, known);
            const double stage_time = begin_stage(i, time);
            if (method.a[i][i] == 0)
              dynamics.rates(stage_time, known, rates[i]);
            else
              {
                // Evaluating the rates would amplify the solver's error in the stiff
                // modes.
                solver->solve(stage_time, known, stage);
                const double factor = 1 / (step * method.a[i][i]);
                combine(factor, stage, -factor, known, rates[i]);
              }
          }
        if (solver && method.b == method.a.back())
          state = stage;
        else
          add_rates(state, method.b, rates.size(), state);
      }

      const Field *
      acceleration() const override
      {
        return solver && method.b == method.a.back() ? &rates.back().block(field::v) :
                                                       nullptr;
      }

      void
      forget() override
      {
        if (solver)
          solver->forget();
      }

    private:
      /// sum = start + Δt Σ weights[j] rates[j], over the first @p n stages.
      void
      add_rates(const State               &start,
                const std::vector<double> &weights,
                const std::size_t          n,
                State                     &sum) const
      {
        constexpr std::size_t run  = 1024; // stays in the cache
        const std::size_t     size = dynamics.space.n_unknowns;
        for (unsigned int f = 0; f < sum.n_blocks(); ++f)
          for (std::size_t first = 0; first < size; first += run)
            {
              double           *out    = sum.block(f).begin() + first;
              const std::size_t length = std::min(run, size - first);
              std::memmove(out, start.block(f).begin() + first, length * sizeof(double));
              for (std::size_t j = 0; j < n; ++j)
                add_multiple(
                  step * weights[j], rates[j].block(f).begin() + first, length, out);
            }
      }

      State                      known, stage;
      std::vector<State>         rates;
      std::optional<StageSolver> solver;
    };

    /// The midpoint rule keeps every quadratic energy. With the mean of f over the step
    /// in place of f, it keeps ∫ F(u) in the balance too.
    class Conserving : public Stages
    {
    public:
      Conserving(const Method   &method,
                 const Dynamics &dynamics,
                 const double    step,
                 const double    tolerance)
        : Stages(method, dynamics, step)
        , solver(this->dynamics, step / 2, tolerance, StageSolver::Force::mean_over_step)
        , middle(dynamics.bending->make_state())
      {}

      void
      advance(const double time, State &state) override
      {

        middle = state;
        solver.solve(begin_stage(0, time), state, middle);
        combine(-1, state, 2, middle, state);
        // The middle's v becomes the step's mean acceleration.
        middle.block(field::v).sadd(-2 / step, 2 / step, state.block(field::v));
      }

      const Field *
      acceleration() const override
      {
        return &middle.block(field::v);
      }

      void
      forget() override
      {
        solver.forget();
      }

    private:
      StageSolver solver;
      State       middle;
    };
  } // namespace

  std::unique_ptr<Stepper>
  make_stepper(const Method   &method,
               const Dynamics &dynamics,
               const double    step,
               const double    tolerance)
  {
    if (method.kind == Method::Kind::low_storage)
      return std::make_unique<LowStorage>(method, dynamics, step);
    if (method.kind == Method::Kind::conserving)
      return std::make_unique<Conserving>(method, dynamics, step, tolerance);
    return std::make_unique<RungeKutta>(method, dynamics, step, tolerance);
  }
} // namespace ledg::internal
