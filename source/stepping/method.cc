#include "stepping/method.h"

#include <deal.II/base/time_stepping.h>

#include <deal.II/lac/vector.h>

#include <complex>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    namespace stepping = dealii::TimeStepping;
    using Kind         = Method::Kind;

    using Vector = dealii::Vector<double>;

    /// deal.II keeps its tableaux to itself, but one step gives them away. If stage i has
    /// the rate e_i, it sees row i of a, and the step ends at b.
    void
    probe(stepping::RungeKutta<Vector> &&stepper, Method &method)
    {
      constexpr unsigned int max_stages = 16;
      const auto             rate       = [&](double /*time*/, const Vector &stage) {
        Vector unit(max_stages);
        unit[method.a.size()] = 1;
        method.a.emplace_back(stage.begin(), stage.end());
        return unit;
      };
      Vector y(max_stages);
      stepper.evolve_one_time_step(rate, {}, 0, 1, y);
      method.b.assign(y.begin(), y.begin() + method.a.size());
    }

    template <template <typename> class Family>
    void
    read_explicit(const stepping::runge_kutta_method which, Method &method)
    {
      probe(Family<Vector>(which), method);
    }

    void
    read_embedded(const stepping::runge_kutta_method which, Method &method)
    {
      constexpr double accept_any_error = 1e100;
      probe(stepping::EmbeddedExplicitRungeKutta<Vector>(
              which, 1, 1, 0, 1, accept_any_error, 0),
            method);
    }

    void
    read_implicit(const stepping::runge_kutta_method which, Method &method)
    {
      struct Open : stepping::ImplicitRungeKutta<Vector>
      {
        using RungeKutta::a;
        using RungeKutta::b;
      } source;
      source.initialize(which);
      method.a = source.a;
      method.b = source.b;
    }

    struct KnownMethod
    {
      std::string                  name;
      stepping::runge_kutta_method which;
      Kind                         kind;
      void (*read)(stepping::runge_kutta_method, Method &);
    };

    const std::vector<KnownMethod> &
    methods_of_deal_ii()
    {
      using namespace stepping;
      const auto plain                            = read_explicit<ExplicitRungeKutta>;
      const auto embedded                         = read_embedded;
      const auto low_storage                      = read_explicit<LowStorageRungeKutta>;
      const auto implicit                         = read_implicit;
      static const std::vector<KnownMethod> table = {
        {"low_storage_rk_stage3_order3",
         LOW_STORAGE_RK_STAGE3_ORDER3,
         Kind::low_storage,
         low_storage},
        {"low_storage_rk_stage5_order4",
         LOW_STORAGE_RK_STAGE5_ORDER4,
         Kind::low_storage,
         low_storage},
        {"low_storage_rk_stage7_order4",
         LOW_STORAGE_RK_STAGE7_ORDER4,
         Kind::low_storage,
         low_storage},
        {"low_storage_rk_stage9_order5",
         LOW_STORAGE_RK_STAGE9_ORDER5,
         Kind::low_storage,
         low_storage},
        {"forward_euler", FORWARD_EULER, Kind::explicit_stages, plain},
        {"rk_third_order", RK_THIRD_ORDER, Kind::explicit_stages, plain},
        {"ssp_third_order", SSP_THIRD_ORDER, Kind::explicit_stages, plain},
        {"rk_classic_fourth_order",
         RK_CLASSIC_FOURTH_ORDER,
         Kind::explicit_stages,
         plain},
        {"heun_euler", HEUN_EULER, Kind::explicit_stages, embedded},
        {"bogacki_shampine", BOGACKI_SHAMPINE, Kind::explicit_stages, embedded},
        {"dopri", DOPRI, Kind::explicit_stages, embedded},
        {"fehlberg", FEHLBERG, Kind::explicit_stages, embedded},
        {"cash_karp", CASH_KARP, Kind::explicit_stages, embedded},
        {"backward_euler", BACKWARD_EULER, Kind::diagonally_implicit, implicit},
        {"implicit_midpoint", IMPLICIT_MIDPOINT, Kind::diagonally_implicit, implicit},
        {"crank_nicolson", CRANK_NICOLSON, Kind::diagonally_implicit, implicit},
        {"sdirk_two_stages", SDIRK_TWO_STAGES, Kind::diagonally_implicit, implicit}};
      return table;
    }

    /// ESDIRK5(4)7L[2]SA₂ of Kennedy and Carpenter (2019). It is L-stable and stiffly
    /// accurate, and has stage order two.
    std::vector<std::vector<double>>
    esdirk()
    {
      constexpr double                 gamma = 23. / 125;
      std::vector<std::vector<double>> a     = {
            {},
            {gamma},
            {791020047304. / 3561426431547, gamma},
            {-158159076358. / 11257294102345, -85517644447. / 5003708988389, gamma},
            {-1653327111580. / 4048416487981,
             1514767744496. / 9099671765375,
             14283835447591. / 12247432691556,
             gamma},
            {-4540011970825. / 8418487046959,
             -1790937573418. / 7393406387169,
             10819093665085. / 7266595846747,
             4109463131231. / 7386972500302,
             gamma},
            {-188593204321. / 4778616380481,
             2809310203510. / 10304234040467,
             1021729336898. / 2364210264653,
             870612361811. / 2470410392208,
             -1307970675534. / 8059683598661,
             gamma}};
      // The first column equals the second.
      for (std::size_t i = 1; i < a.size(); ++i)
        a[i].insert(a[i].begin(), double(a[i][0]));
      return a;
    }

  } // namespace

  Method::Method(const std::string &name)
    : description(name == "explicit" ? "low_storage_rk_stage5_order4" : name)
  {
    if (name == "implicit")
      {
        description     = "implicit (ESDIRK, order 5)";
        kind            = Kind::diagonally_implicit;
        a               = esdirk();
        b               = a.back();
        has_stiff_loads = true;
      }
    else if (name == "conserving")
      {
        description = "conserving (midpoint rule with a discrete gradient, order 2)";
        kind        = Kind::conserving;
        a           = {{0.5}};
        b           = {1};
      }
    for (const KnownMethod &known : methods_of_deal_ii())
      if (known.name == description)
        {
          kind = known.kind;
          known.read(known.which, *this);
        }

    for (std::vector<double> &row : a)
      {
        row.resize(b.size());
        c.push_back(std::accumulate(row.begin(), row.end(), 0.));
      }

    // The conditions are b · Aᵏ 1 = 1 / (k + 1)!.
    std::vector<double> power(b.size(), 1.);
    const auto          times_power = [&](const std::vector<double> &row) {
      return std::inner_product(row.begin(), row.end(), power.begin(), 0.);
    };
    for (; std::abs(times_power(b) * std::tgamma(order + 2) - 1) < 1e-8; ++order)
      {
        std::vector<double> next(b.size());
        std::transform(a.begin(), a.end(), next.begin(), times_power);
        power = next;
      }
  }

  // R(z) = 1 + z b · (1 - z A)⁻¹ 1, by forward substitution.
  std::complex<double>
  Method::amplification(const std::complex<double> z) const
  {
    std::vector<std::complex<double>> stages;
    const auto                        combine = [&](const std::vector<double> &weights) {
      return 1. +
             z * std::inner_product(
                   stages.begin(), stages.end(), weights.begin(), std::complex<double>());
    };
    for (const std::vector<double> &row : a)
      stages.push_back(combine(row) / (1. - z * row[stages.size()]));
    return b == a.back() ? stages.back() : combine(b);
  }

  std::vector<std::string>
  Method::names()
  {
    std::vector<std::string> result = {"explicit", "implicit", "conserving"};
    for (const KnownMethod &known : methods_of_deal_ii())
      result.push_back(known.name);
    return result;
  }

  bool
  Method::is_explicit() const
  {
    return kind == Kind::low_storage || kind == Kind::explicit_stages;
  }

  double
  Method::stable_radius(const double span) const
  {
    constexpr double increment = 0.01;
    constexpr int    n_angles  = 32;
    for (int n = 1;; ++n)
      for (int k = 0; k <= n_angles; ++k)
        {
          const double               radius  = n * increment;
          const double               n_steps = std::max(1., span / radius);
          const std::complex<double> z =
            std::polar(radius, M_PI / 2 * (1 + 1. * k / n_angles));
          if (std::abs(amplification(z)) > 1 + 0.01 / n_steps + 1e-14)
            return radius - increment;
        }
  }
} // namespace ledg::internal
