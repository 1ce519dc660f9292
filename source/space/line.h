#ifndef ledg_space_line_h
#define ledg_space_line_h

#include <array>
#include <vector>

namespace ledg::internal
{
  /// A quadrature rule on [0, 1].
  struct Rule
  {
    std::vector<double> points, weights;
  };

  /// Gauss's rule, which is exact up to the degree 2 n - 1.
  Rule
  gauss_rule(unsigned int n_points);

  /// Gauss and Lobatto's rule, which has both ends among its points.
  Rule
  lobatto_rule(unsigned int n_points);

  /// A small matrix, stored by rows.
  struct LineMatrix
  {
    /// A matrix of zeros.
    LineMatrix(unsigned int n_rows = 0, unsigned int n_columns = 0);

    /// An entry.
    /// @{
    double &
    operator()(unsigned int row, unsigned int column);

    double
    operator()(unsigned int row, unsigned int column) const;

    /// @}

    /// A copy with rows and columns exchanged.
    LineMatrix
    transposed() const;

    /// Changes the size. The entries are then to be set anew.
    void
    resize(const unsigned int rows, const unsigned int columns)
    {
      n_rows    = rows;
      n_columns = columns;
      entries.resize(std::size_t{rows} * columns);
    }

    unsigned int        n_rows, n_columns;
    std::vector<double> entries;
  };

  /// The polynomials that are 1 at one node, and 0 at the others.
  class LagrangeBasis
  {
  public:
    /// The basis of these distinct @p nodes.
    explicit LagrangeBasis(const std::vector<double> &nodes);

    /// Computes the values of all polynomials at @p x.
    void
    values(double x, double *result) const;

    /// The number of polynomials.
    unsigned int
    size() const
    {
      return nodes.size();
    }

  private:
    std::vector<double> nodes, weights;
  };

  /// The products of a LagrangeBasis along @p dim directions, at one point.
  std::vector<double>
  shape_values(const std::vector<double>   &nodes,
               const std::array<double, 3> &point,
               unsigned int                 dim);

  /// The matrix from a polynomial's values at @p nodes to those at @p points.
  LineMatrix
  interpolation_matrix(const std::vector<double> &nodes,
                       const std::vector<double> &points);

  /// The matrix from a function's values at the points of @p rule to those of its L2
  /// projection at the Gauss points @p nodes.
  LineMatrix
  projection_matrix(const Rule &nodes, const Rule &rule);

  /// Applies a square matrix along one direction of a run of cells.
  std::vector<double>
  apply_along(const LineMatrix &matrix,
              const double     *values,
              std::size_t       size,
              unsigned int      direction);

  /// A rule whose Lagrange basis spans the products of two polynomials with these @p
  /// nodes.
  Rule
  rule_for_products(const Rule &nodes);

  /// ∫ c φᵢ φⱼ for the products φ of the @p nodes' Lagrange basis along @p dim
  /// directions, from the @p moments of c against the basis of rule_for_products().
  std::vector<double>
  products_from_moments(const Rule                &nodes,
                        unsigned int               dim,
                        const std::vector<double> &moments);

  /// The products of @p dim entries of @p factors, in lexicographic order.
  std::vector<double>
  tensor_power(const std::vector<double> &factors, unsigned int dim);
} // namespace ledg::internal

#endif
