// The members of MatrixFree that the deal.II library would hold, had it been built for
// SimdNumber. Only those that MatrixFreeBending calls are here: the whole class takes far
// longer to compile.

#include "bending/simd.h"

#ifdef LEDG_WIDENS_DEAL_II

#  include <deal.II/matrix_free/mapping_info.templates.h>
#  include <deal.II/matrix_free/mapping_info_storage.templates.h>
#  include <deal.II/matrix_free/matrix_free.templates.h>
#  include <deal.II/matrix_free/shape_info.templates.h>

DEAL_II_NAMESPACE_OPEN

template <int dim>
using WideMatrixFree = MatrixFree<dim, double, ledg::internal::SimdNumber>;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is that of templates.
// clang-format off
#  define LEDG_INSTANTIATE(dim)                                                     \
    template MatrixFree<dim, double, ledg::internal::SimdNumber>::MatrixFree();     \
    template void WideMatrixFree<dim>::internal_reinit<double, dim>(                \
      const std::shared_ptr<hp::MappingCollection<dim>> &,                          \
      const std::vector<const DoFHandler<dim> *> &,                                 \
      const std::vector<const AffineConstraints<double> *> &,                       \
      const std::vector<IndexSet> &,                                                \
      const std::vector<hp::QCollection<dim>> &,                                    \
      const AdditionalData &);                                                      \
    template std::pair<DoFHandler<dim>::cell_iterator, unsigned int>                \
    WideMatrixFree<dim>::get_face_iterator(                                         \
      unsigned int, unsigned int, bool, unsigned int) const;                        \
    template std::pair<unsigned int, unsigned int>                                  \
    WideMatrixFree<dim>::create_cell_subrange_hp_by_index(                          \
      const std::pair<unsigned int, unsigned int> &, unsigned int, unsigned int) const
// clang-format on
// NOLINTEND(bugprone-macro-parentheses)

LEDG_INSTANTIATE(1);
LEDG_INSTANTIATE(2);
LEDG_INSTANTIATE(3);

DEAL_II_NAMESPACE_CLOSE

#endif
