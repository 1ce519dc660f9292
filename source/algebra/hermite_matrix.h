#ifndef ledg_algebra_hermite_matrix_h
#define ledg_algebra_hermite_matrix_h

#include "space/dense.h"
#include "space/factors.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// Collects a sparse matrix in a basis that suits a direct solver.
  ///
  /// In the nodal basis, all unknowns of a cell couple to its neighbours, which yet see
  /// only its value and slope on their face. So in each direction we take the four cubic
  /// Hermite functions, and bubbles with neither value nor slope at the ends. Only two
  /// layers of functions then reach across a face, and the solver's ordering condenses
  /// the others. It is the same discrete problem.
  class HermiteMatrix : public MatrixAssembler
  {
  public:
    /// Starts an empty matrix. With one field it is symmetric. With two, a rank's
    /// unknowns of the second follow those of the first, and diagonals and products go to
    /// the first.
    HermiteMatrix(const Space &space, unsigned int n_fields);

    void
    add_diagonal(double factor, const double *c) override;

    void
    add_product(double                          factor,
                const std::vector<std::size_t> &cells,
                std::size_t                     n_rows,
                const double                   *a,
                const Weights                  &weights) override;

    void
    add_extras(const std::vector<std::size_t> &extras,
               const double                   *own,
               const std::vector<std::size_t> &cells,
               const double                   *coupling) override;

    /// Where a block goes: a field, and the global index of a cell's first unknown.
    struct Place
    {
      unsigned int field;
      std::size_t  first;
    };

    /// Adds @p factor times a block of nodal entries. A symmetric matrix must be given
    /// both of two mirror images.
    void
    add_block(double        factor,
              const Place  &row,
              const Place  &column,
              const double *entries);

    /// Hands over the entries, and leaves the matrix empty.
    Triplets
    take();

    /// The largest ratio of the last matrix's diagonal to that of the mass matrix, on
    /// this rank. That is about its largest eigenvalue.
    double largest_ratio = 0;

    /// Turns a field's values at the nodes into its integrals against the basis.
    void
    to_right_side(const double *field, double *right_side) const;

    /// Turns the coefficients of the basis into values at the nodes.
    void
    to_field(const double *coefficients, double *field) const;

  private:
    /// Mumps' index of the first unknown there.
    int
    index_of(const Place &place) const;

    /// Adds the entries at @p rows × @p columns of two cells; they are @p stride apart.
    void
    insert(double                           factor,
           const Place                     &row,
           const Place                     &column,
           const std::vector<unsigned int> &rows,
           const std::vector<unsigned int> &columns,
           const double                    *entries,
           std::size_t                      stride);

    /// Adds @p length entries to one row of the triplets.
    void
    append(int                 row,
           int                 first_column,
           const unsigned int *columns,
           std::size_t         length,
           double              factor,
           const double       *entries);

    const Space &space;
    unsigned int n_fields;
    /// The unknowns of a field in a cell.
    std::size_t n;
    /// Each column is a basis function, at the nodes.
    std::vector<double> basis, transposed_basis;
    /// The ranks' first unknowns of a field, and at last their number.
    std::vector<std::size_t> offsets;

    Triplets triplets;
    /// The first field's c, and the blocks of this rank's cells with themselves.
    std::vector<double> diagonal, own_blocks;

    /// Scratch space.
    mutable std::vector<double> left, right, result;
  };
} // namespace ledg::internal

#endif
