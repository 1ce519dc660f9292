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
  /// deal.II's own dispatch stops at degree 6, and compiles four quadrature sizes for
  /// each. Only q + 1 points need to be fast; MatrixFree's set-up uses the others.
  template <typename Kernel, typename Evaluator, typename... Arguments>
  void
  run_kernel(const Evaluator &evaluator, Arguments &...arguments)
  {
    const auto &shape = evaluator.get_shape_info().data[0];
    if (shape.n_q_points_1d != shape.fe_degree + 1)
      Kernel::template run<-1, 0>(arguments...);
    else
      with_constant<1, max_degree>(shape.fe_degree, [&](auto degree) {
        Kernel::template run<degree, degree + 1>(arguments...);
      });
  }
} // namespace ledg::internal

DEAL_II_NAMESPACE_OPEN

namespace internal
{
  using ledg::internal::run_kernel;
  using ledg::internal::SimdNumber;

  template <int dim, typename Number>
  void
  FEEvaluationFactory<dim, Number>::evaluate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags evaluation_flag,
    const Number                          *values_dofs,
    FEEvaluationData<dim, Number, false>  &fe_eval)
  {
    run_kernel<FEEvaluationImplEvaluateSelector<dim, Number>>(
      fe_eval, n_components, evaluation_flag, values_dofs, fe_eval);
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
    run_kernel<FEEvaluationImplIntegrateSelector<dim, Number>>(fe_eval,
                                                               n_components,
                                                               integration_flag,
                                                               values_dofs,
                                                               fe_eval,
                                                               sum_into_values_array);
  }

  template <int dim, typename Number>
  void
  FEFaceEvaluationFactory<dim, Number>::evaluate(
    const unsigned int                     n_components,
    const EvaluationFlags::EvaluationFlags evaluation_flag,
    const Number                          *values_dofs,
    FEEvaluationData<dim, Number, true>   &fe_eval)
  {
    run_kernel<FEFaceEvaluationImplEvaluateSelector<dim, Number>>(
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
    run_kernel<FEFaceEvaluationImplIntegrateSelector<dim, Number>>(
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
