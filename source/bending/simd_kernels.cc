// The cell and face kernels that the deal.II library would hold, had it been built for
// SimdNumber.

#include "bending/simd.h"

#ifdef LEDG_WIDENS_DEAL_II

#  include "base/with_constant.h"
#  include "space/sizes.h"

#  include <deal.II/matrix_free/evaluation_kernels.h>
#  include <deal.II/matrix_free/evaluation_template_factory.h>

namespace ledg::internal
{
  // deal.II's own dispatch stops at degree 6, and compiles each kind of element for four
  // quadratures. Only the collocation at q + 1 points need be fast. MatrixFree's set-up
  // uses others, and gets the kernels for any size.

  /// Calls @p function with deal.II's cell kernels for collocation. Returns whether the
  /// @p cell is of that kind.
  template <int dim, typename Function>
  bool
  with_collocation(const dealii::FEEvaluationData<dim, SimdNumber, false> &cell,
                   const Function                                         &function)
  {
    using namespace dealii::internal;
    const auto &shape = cell.get_shape_info();
    if (shape.element_type != MatrixFreeFunctions::tensor_symmetric_collocation)
      return false;
    with_constant<1, max_degree>(shape.data[0].fe_degree, [&](auto degree) {
      function(FEEvaluationImplCollocation<dim, degree, SimdNumber>());
    });
    return true;
  }

  /// Runs one of deal.II's selectors of face kernels, for the sizes of the @p face.
  template <typename Selector, typename Face, typename... Arguments>
  void
  run_on_face(const Face &face, Arguments &...arguments)
  {
    const auto &shape = face.get_shape_info().data[0];
    if (shape.n_q_points_1d != shape.fe_degree + 1)
      Selector::template run<-1, 0>(arguments...);
    else
      with_constant<1, max_degree>(shape.fe_degree, [&](auto degree) {
        Selector::template run<degree, degree + 1>(arguments...);
      });
  }
} // namespace ledg::internal

DEAL_II_NAMESPACE_OPEN

namespace internal
{
  using ledg::internal::run_on_face;
  using ledg::internal::SimdNumber;
  using ledg::internal::with_collocation;

  template <int dim, typename Number>
  void
  FEEvaluationFactory<dim, Number>::evaluate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags evaluation_flag,
    const Number                          *values_dofs,
    FEEvaluationData<dim, Number, false>  &fe_eval)
  {
    const auto evaluate = [&](auto kernels) {
      kernels.evaluate(n_components, evaluation_flag, values_dofs, fe_eval);
    };
    if (!with_collocation(fe_eval, evaluate))
      FEEvaluationImplEvaluateSelector<dim, Number>::template run<-1, 0>(
        n_components, evaluation_flag, values_dofs, fe_eval);
  }

  template <int dim, typename Number>
  void
  FEEvaluationFactory<dim, Number>::integrate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags integration_flag,
    Number                                *values_dofs,
    FEEvaluationData<dim, Number, false>  &fe_eval,
    const bool                             sum_into_values_array)
  {
    const auto integrate = [&](auto kernels) {
      kernels.integrate(
        n_components, integration_flag, values_dofs, fe_eval, sum_into_values_array);
    };
    if (!with_collocation(fe_eval, integrate))
      FEEvaluationImplIntegrateSelector<dim, Number>::template run<-1, 0>(
        n_components, integration_flag, values_dofs, fe_eval, sum_into_values_array);
  }

  template <int dim, typename Number>
  void
  FEFaceEvaluationFactory<dim, Number>::evaluate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags evaluation_flag,
    const Number                          *values_dofs,
    FEEvaluationData<dim, Number, true>   &fe_eval)
  {
    run_on_face<FEFaceEvaluationImplEvaluateSelector<dim, Number>>(
      fe_eval, n_components, evaluation_flag, values_dofs, fe_eval);
  }

  template <int dim, typename Number>
  void
  FEFaceEvaluationFactory<dim, Number>::integrate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags integration_flag,
    Number                                *values_dofs,
    FEEvaluationData<dim, Number, true>   &fe_eval)
  {
    run_on_face<FEFaceEvaluationImplIntegrateSelector<dim, Number>>(
      fe_eval, n_components, integration_flag, values_dofs, fe_eval);
  }

  /// FEEvaluation links to this, but discontinuous elements have no constraints.
  template <int dim, typename Scalar, typename Number>
  void
  FEEvaluationHangingNodesFactory<dim, Scalar, Number>::apply(
    const unsigned int /*n_components*/,
    const unsigned int /*degree*/,
    const MatrixFreeFunctions::ShapeInfo<Number> & /*shape*/,
    const bool /*transpose*/,
    const std::array<MatrixFreeFunctions::compressed_constraint_kind, Number::size()>
      & /*masks*/,
    Number * /*values_dofs*/)
  {
    AssertThrow(false, ExcInternalError());
  }

  template struct FEEvaluationFactory<1, SimdNumber>;
  template struct FEEvaluationFactory<2, SimdNumber>;
  template struct FEEvaluationFactory<3, SimdNumber>;
  template struct FEFaceEvaluationFactory<1, SimdNumber>;
  template struct FEFaceEvaluationFactory<2, SimdNumber>;
  template struct FEFaceEvaluationFactory<3, SimdNumber>;
  template struct FEEvaluationHangingNodesFactory<1, double, SimdNumber>;
  template struct FEEvaluationHangingNodesFactory<2, double, SimdNumber>;
  template struct FEEvaluationHangingNodesFactory<3, double, SimdNumber>;
} // namespace internal

DEAL_II_NAMESPACE_CLOSE

#endif
