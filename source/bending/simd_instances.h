#ifndef ledg_bending_simd_instances_h
#define ledg_bending_simd_instances_h

// What the deal.II library would hold, had it been built for SimdNumber. One source file
// a dimension defines LEDG_DIM and includes this, so that they compile side by side.

#include "bending/simd.h"

#ifdef LEDG_WIDENS_DEAL_II

#  include "base/with_constant.h"
#  include "space/sizes.h"

#  include <deal.II/matrix_free/evaluation_kernels.h>
#  include <deal.II/matrix_free/evaluation_template_factory.h>
#  include <deal.II/matrix_free/mapping_info.templates.h>
#  include <deal.II/matrix_free/mapping_info_storage.templates.h>
#  include <deal.II/matrix_free/matrix_free.templates.h>
#  include <deal.II/matrix_free/shape_info.templates.h>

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

using Simd = ledg::internal::SimdNumber;

namespace internal
{
  using ledg::internal::run_kernel;

  template <>
  void
  FEEvaluationFactory<LEDG_DIM, Simd>::evaluate(
    const unsigned int                       n_components,
    const EvaluationFlags::EvaluationFlags   flags,
    const Simd                              *values,
    FEEvaluationData<LEDG_DIM, Simd, false> &data)
  {
    run_kernel<FEEvaluationImplEvaluateSelector<LEDG_DIM, Simd>>(
      data, n_components, flags, values, data);
  }

  template <>
  void
  FEEvaluationFactory<LEDG_DIM, Simd>::integrate(
    const unsigned int                       n_components,
    const EvaluationFlags::EvaluationFlags   flags,
    Simd                                    *values,
    FEEvaluationData<LEDG_DIM, Simd, false> &data,
    const bool                               add)
  {
    run_kernel<FEEvaluationImplIntegrateSelector<LEDG_DIM, Simd>>(
      data, n_components, flags, values, data, add);
  }

  template <>
  void
  FEFaceEvaluationFactory<LEDG_DIM, Simd>::evaluate(
    const unsigned int                      n_components,
    const EvaluationFlags::EvaluationFlags  flags,
    const Simd                             *values,
    FEEvaluationData<LEDG_DIM, Simd, true> &data)
  {
    run_kernel<FEFaceEvaluationImplEvaluateSelector<LEDG_DIM, Simd>>(
      data, n_components, flags, values, data);
  }

  template <>
  void
  FEFaceEvaluationFactory<LEDG_DIM, Simd>::integrate(
    const unsigned int                      n_components,
    const EvaluationFlags::EvaluationFlags  flags,
    Simd                                   *values,
    FEEvaluationData<LEDG_DIM, Simd, true> &data)
  {
    run_kernel<FEFaceEvaluationImplIntegrateSelector<LEDG_DIM, Simd>>(
      data, n_components, flags, values, data);
  }

  /// FEEvaluation links to this, but discontinuous elements have no constraints.
  template <>
  void
  FEEvaluationHangingNodesFactory<LEDG_DIM, double, Simd>::apply(
    const unsigned int /*n_components*/,
    const unsigned int /*degree*/,
    const MatrixFreeFunctions::ShapeInfo<Simd> & /*shape*/,
    const bool /*transpose*/,
    const std::array<MatrixFreeFunctions::compressed_constraint_kind, Simd::size()>
      & /*masks*/,
    Simd * /*values*/)
  {
    AssertThrow(false, ExcInternalError());
  }

  namespace MatrixFreeFunctions
  {
    template struct MappingInfo<LEDG_DIM, double, Simd>;
    template struct MappingInfoStorage<LEDG_DIM, LEDG_DIM, Simd>;
    template struct MappingInfoStorage<LEDG_DIM - 1, LEDG_DIM, Simd>;
  } // namespace MatrixFreeFunctions
} // namespace internal

template class MatrixFree<LEDG_DIM, double, Simd>;

template void
MatrixFree<LEDG_DIM, double, Simd>::internal_reinit<double, LEDG_DIM>(
  const std::shared_ptr<hp::MappingCollection<LEDG_DIM>> &,
  const std::vector<const DoFHandler<LEDG_DIM> *> &,
  const std::vector<const AffineConstraints<double> *> &,
  const std::vector<IndexSet> &,
  const std::vector<hp::QCollection<LEDG_DIM>> &,
  const AdditionalData &);

DEAL_II_NAMESPACE_CLOSE

#endif

#endif
