#ifndef ledg_scheme_weak_form_h
#define ledg_scheme_weak_form_h

// The weak form of the bending term, at one quadrature point. With the moment
// m = Σ weight_f κ_f T_f (see fields.h; m = w I for the paper's equation),
//
//   (∂ₜκ_f, φ) = -(∇v, T_f ∇φ) + ⟨(∇v)*, T_f n φ⟩ - ⟨v* - v, T_f n · ∇φ⟩,
//   (∂ₜv,   ψ) = D/ρ [ (div m, ∇ψ) - ⟨(div m)* · n, ψ⟩ + ⟨(m* - m) n, ∇ψ⟩ - springs ].
//
// Where u is free to move, a Kirchhoff plate also has terms at the ends of its faces; see
// vertex().
//
// Number is double for MeshWorker, and a SIMD type for MatrixFree.

#include "scheme/scheme.h"

#include <deal.II/base/tensor.h>

namespace ledg::internal
{
  /// A field's value and gradient; or, in a result, what multiplies those of its test
  /// function.
  template <int dim, typename Number>
  struct Jet
  {
    Number                         value = Number(0.);
    dealii::Tensor<1, dim, Number> gradient;
  };

  /// The integrands of the equations above, for cells and for faces. Every way to apply
  /// or assemble the bending term calls these.
  template <int dim, unsigned int n_fields, typename Number>
  class WeakForm
  {
  public:
    using Vector = dealii::Tensor<1, dim, Number>;
    using Jets   = std::array<Jet<dim, Number>, n_fields>;

    /// The geometry of a face at a quadrature point.
    struct Face
    {
      /// The normal, which points from here to there.
      Vector normal;
      /// 1 if here is the left side, else -1.
      Number side;
      /// 1/h, for the springs.
      Number inverse_size;
      /// The factor by which the material stiffens them.
      Number spring_factor;
    };

    /// Copies the constants of the @p scheme.
    explicit WeakForm(const Scheme &scheme)
      : specific_rigidity(scheme.specific_rigidity)
      , weights(scheme.weights)
    {}

    /// The cell's terms: -(∇v, T_f ∇φ), and D/ρ (div m, ∇ψ). It reads, and gives, the
    /// gradients of all fields but u.
    DEAL_II_ALWAYS_INLINE inline Jets
    cell(const Jets &trial) const
    {
      Jets test;
      test[field::v].gradient = specific_rigidity * moment_divergence(trial);
#pragma GCC unroll 3
      for (unsigned int f = field::w; f < n_fields; ++f)
        test[f].gradient = -times_basis(f, trial[field::v].gradient);
      return test;
    }

    /// The face's terms, for the cell here and for the cell there. On an edge, @p there
    /// is zero.
    DEAL_II_ALWAYS_INLINE inline std::array<Jets, 2>
    face(const FaceLaw &law, const Face &face, const Jets &here, const Jets &there) const
    {
      const FaceTraces inside  = traces(here, face.normal);
      const FaceTraces outside = traces(there, face.normal);
      const FaceTraces star    = flux(law, face.side, inside, outside);

      const auto [value_spring, slope_spring] = springs(law, face);
      const Number force = value_spring * (here[field::u].value - there[field::u].value);
      const Number torque =
        slope_spring *
        ((here[field::u].gradient - there[field::u].gradient) * face.normal);

      return {{face_terms(star, inside, force, torque, face.normal, 1.),
               face_terms(star, outside, force, torque, face.normal, -1.)}};
    }

    /// The terms of an interior face that may lie on a support. What that fixes, each
    /// cell treats as it would at an edge. @p fixes has 0 or 1 for u, and for its slope.
    std::array<Jets, 2>
    supported_face(const FaceLaw               &law,
                   const Face                  &face,
                   const std::array<Number, 2> &fixes,
                   const FaceLaw               &springs_law,
                   const Jets                  &here,
                   const Jets                  &there) const
    {
      const std::array own{traces(here, face.normal), traces(there, face.normal)};
      const FaceTraces shared               = flux(law, face.side, own[0], own[1]);
      const std::array<Number, 2> between   = springs(law, face);
      const std::array<Number, 2> to_ground = springs(springs_law, face);

      std::array<Jets, 2> result;
      for (const unsigned int k : {0, 1})
        {
          FaceTraces star = shared;
          // A held trace gets the flux 0, and its partner in the energy is the cell's
          // own.
          for (const auto &[held, partner, which] :
               {std::array{trace::v, trace::slope_w, 0U},
                {tangential_slope, twisting_moment, 0U},
                {trace::slope_v, trace::w, 1U}})
            {
              star[held] *= 1. - fixes[which];
              star[partner] += fixes[which] * (own[k][partner] - star[partner]);
            }
          const auto spring_force =
            [&](const unsigned int which, const Number &a, const Number &b) {
              return (1. - fixes[which]) * between[which] * (a - b) +
                     fixes[which] * to_ground[which] * (k == 0 ? a : -b);
            };
          result[k] =
            face_terms(star,
                       own[k],
                       spring_force(0, here[field::u].value, there[field::u].value),
                       spring_force(1,
                                    here[field::u].gradient * face.normal,
                                    there[field::u].gradient * face.normal),
                       face.normal,
                       k == 0 ? 1. : -1.);
        }
      return result;
    }

    /// The stiffnesses on the jumps of u and of its slope, over D: (q + 1)⁴ / h³, with a
    /// share for the tension, and (q + 1)² / h.
    DEAL_II_ALWAYS_INLINE static inline std::array<Number, 2>
    springs(const FaceLaw &law, const Face &face)
    {
      const Number &over_h = face.inverse_size;
      return {
        {(law.value_spring * face.spring_factor * over_h * over_h + law.membrane_spring) *
           over_h,
         law.slope_spring * face.spring_factor * over_h}};
    }

    /// The twisting moment, integrated by parts along a face, leaves
    /// (t · T_f n) (v_vertex - v*) φ at the end that the tangent @p t points out of. This
    /// is the first factor. The equation for v takes the transpose.
    static Number
    vertex(const unsigned int f, const Vector &t, const Vector &n)
    {
      return t * times_basis(f, n);
    }

  private:
    static constexpr bool kirchhoff = n_fields > 3;

    /// The four Traces, then the tangential slope of v and the twisting moment.
    using FaceTraces                               = std::array<Number, 6>;
    static constexpr unsigned int tangential_slope = 4;
    static constexpr unsigned int twisting_moment  = 5;

    /// T_f a.
    DEAL_II_ALWAYS_INLINE static inline Vector
    times_basis(const unsigned int f, const Vector &a)
    {
      Vector result = a;
      if constexpr (kirchhoff)
        if (f != field::w)
          {
            result[0] = f == field::saddle ? a[0] : a[1];
            result[1] = f == field::saddle ? -a[1] : a[0];
          }
      return result;
    }

    /// div m = Σ weight_f T_f ∇κ_f.
    DEAL_II_ALWAYS_INLINE inline Vector
    moment_divergence(const Jets &jets) const
    {
      Vector sum = weights[field::w] * jets[field::w].gradient;
      if constexpr (kirchhoff)
        sum +=
          weights[field::saddle] *
            times_basis(field::saddle, jets[field::saddle].gradient) +
          weights[field::twist] * times_basis(field::twist, jets[field::twist].gradient);
      return sum;
    }

    /// What the fluxes see of one side's fields, along the normal @p n.
    DEAL_II_ALWAYS_INLINE inline FaceTraces
    traces(const Jets &jets, const Vector &n) const
    {
      FaceTraces result{{jets[field::v].value,
                         weights[field::w] * jets[field::w].value,
                         jets[field::v].gradient * n,
                         moment_divergence(jets) * n,
                         Number(0.),
                         Number(0.)}};
      if constexpr (kirchhoff)
        {
          const Vector t        = dealii::cross_product_2d(n);
          const Vector deviator = weights[field::saddle] * jets[field::saddle].value *
                                    times_basis(field::saddle, n) +
                                  weights[field::twist] * jets[field::twist].value *
                                    times_basis(field::twist, n);
          result[trace::w] += deviator * n;
          result[tangential_slope] = jets[field::v].gradient * t;
          result[twisting_moment]  = deviator * t;
        }
      return result;
    }

    /// The numerical flux: the mean of both sides, plus the law's coupling times the
    /// jump. Seen from the right, jumps and slopes change sign. So do the coefficients
    /// that tie a value to a value, or a slope to a slope.
    DEAL_II_ALWAYS_INLINE static inline FaceTraces
    flux(const FaceLaw    &law,
         const Number     &side,
         const FaceTraces &inside,
         const FaceTraces &outside)
    {
      const auto jump = [&](const unsigned int i) { return inside[i] - outside[i]; };
      const auto mean = [&](const unsigned int i) {
        return 0.5 * (inside[i] + outside[i]);
      };
      FaceTraces star;
#pragma GCC unroll 4
      for (unsigned int i = 0; i < 4; ++i)
        {
          const auto  &c = law.coupling[i];
          const Number values =
            c[trace::v] * jump(trace::v) + c[trace::w] * jump(trace::w);
          const Number slopes = c[trace::slope_v] * jump(trace::slope_v) +
                                c[trace::slope_w] * jump(trace::slope_w);
          star[i] = mean(i) + (i < trace::slope_v ? side * values + slopes :
                                                    values + side * slopes);
        }
      star[tangential_slope] =
        mean(tangential_slope) + law.twist * side * jump(tangential_slope);
      star[twisting_moment] =
        mean(twisting_moment) - law.twist * side * jump(twisting_moment);
      return star;
    }

    /// The terms in ⟨ ⟩ above, for the cell with the traces @p own and the outward normal
    /// @p sign n. The @p force and the @p torque are the springs'.
    DEAL_II_ALWAYS_INLINE inline Jets
    face_terms(const FaceTraces &star,
               const FaceTraces &own,
               const Number     &force,
               const Number     &torque,
               const Vector     &n,
               const double      sign) const
    {
      Jets test;
      test[field::v].value = -sign * specific_rigidity * (star[trace::slope_w] + force);
      test[field::v].gradient =
        sign * specific_rigidity * (star[trace::w] - own[trace::w] - torque) * n;

      const Number gap        = sign * (own[trace::v] - star[trace::v]);
      test[field::w].value    = sign * star[trace::slope_v];
      test[field::w].gradient = gap * n;

      if constexpr (kirchhoff)
        {
          const Vector t        = dealii::cross_product_2d(n);
          const Vector gradient = star[trace::slope_v] * n + star[tangential_slope] * t;
          test[field::v].gradient +=
            sign * specific_rigidity * (star[twisting_moment] - own[twisting_moment]) * t;
#pragma GCC unroll 2
          for (unsigned int f = field::saddle; f < n_fields; ++f)
            {
              test[f].value    = sign * (gradient * times_basis(f, n));
              test[f].gradient = gap * times_basis(f, n);
            }
        }
      return test;
    }

    double                         specific_rigidity;
    std::array<double, max_fields> weights;
  };
} // namespace ledg::internal

#endif
