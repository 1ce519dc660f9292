#include "space/line.h"

#include "space/dense.h"

#include <deal.II/base/quadrature_lib.h>

#include <utility>

namespace ledg::internal
{
  namespace
  {
    Rule
    rule_of(const dealii::Quadrature<1> &quadrature)
    {
      Rule rule{{}, quadrature.get_weights()};
      for (const dealii::Point<1> &point : quadrature.get_points())
        rule.points.push_back(point[0]);
      return rule;
    }
  } // namespace

  Rule
  gauss_rule(const unsigned int n_points)
  {
    return rule_of(dealii::QGauss<1>(n_points));
  }

  Rule
  lobatto_rule(const unsigned int n_points)
  {
    return rule_of(dealii::QGaussLobatto<1>(n_points));
  }

  LineMatrix::LineMatrix(const unsigned int n_rows, const unsigned int n_columns)
    : n_rows(n_rows)
    , n_columns(n_columns)
    , entries(std::size_t{n_rows} * n_columns)
  {}

  double &
  LineMatrix::operator()(const unsigned int row, const unsigned int column)
  {
    return entries[row * n_columns + column];
  }

  double
  LineMatrix::operator()(const unsigned int row, const unsigned int column) const
  {
    return entries[row * n_columns + column];
  }

  LineMatrix
  LineMatrix::transposed() const
  {
    LineMatrix result(n_columns, n_rows);
    for (unsigned int i = 0; i < n_rows; ++i)
      for (unsigned int j = 0; j < n_columns; ++j)
        result(j, i) = (*this)(i, j);
    return result;
  }

  LagrangeBasis::LagrangeBasis(const std::vector<double> &nodes)
    : nodes(nodes)
    , weights(nodes.size(), 1.)
  {
    for (std::size_t i = 0; i < nodes.size(); ++i)
      for (std::size_t j = 0; j < nodes.size(); ++j)
        weights[i] /= i == j ? 1 : nodes[i] - nodes[j];
  }

  void
  LagrangeBasis::values(const double x, double *result) const
  {
    double before = 1;
    for (std::size_t i = 0; i < nodes.size(); before *= x - nodes[i++])
      result[i] = weights[i] * before;
    double after = 1;
    for (std::size_t i = nodes.size(); i-- > 0; after *= x - nodes[i])
      result[i] *= after;
  }

  LineMatrix
  interpolation_matrix(const std::vector<double> &nodes,
                       const std::vector<double> &points)
  {
    const LagrangeBasis basis(nodes);
    LineMatrix          matrix(points.size(), nodes.size());
    for (unsigned int p = 0; p < points.size(); ++p)
      basis.values(points[p], &matrix(p, 0));
    return matrix;
  }

  LineMatrix
  projection_matrix(const Rule &nodes, const Rule &rule)
  {
    LineMatrix matrix = interpolation_matrix(nodes.points, rule.points).transposed();
    for (unsigned int i = 0; i < matrix.n_rows; ++i)
      for (unsigned int p = 0; p < matrix.n_columns; ++p)
        matrix(i, p) *= rule.weights[p] / nodes.weights[i];
    return matrix;
  }

  Rule
  rule_for_products(const Rule &nodes)
  {
    return gauss_rule(2 * nodes.points.size() - 1);
  }

  // The moments are the weights of a rule that is exact for c times such a product.
  std::vector<double>
  products_from_moments(const Rule                &nodes,
                        const unsigned int         dim,
                        const std::vector<double> &moments)
  {
    const std::vector<double> points = rule_for_products(nodes).points;
    const std::size_t         m      = points.size();
    std::vector<double>       shapes;
    std::vector<double>       weighted;
    for (std::size_t p = 0; p < moments.size(); ++p)
      for (const double value : shape_values(
             nodes.points, {{points[p % m], points[p / m % m], points[p / m / m]}}, dim))
        {
          shapes.push_back(value);
          weighted.push_back(value * moments[p]);
        }
    const std::size_t   n = shapes.size() / moments.size();
    std::vector<double> products(n * n);
    multiply(DenseView{shapes.data(), moments.size(), n}.transposed(),
             {weighted.data(), moments.size(), n},
             products.data());
    return products;
  }

  std::vector<double>
  tensor_power(const std::vector<double> &factors, const unsigned int dim)
  {
    if (dim == 0)
      return {1.};
    const std::vector<double> lower = tensor_power(factors, dim - 1);
    std::vector<double>       products;
    for (const double factor : factors)
      for (const double product : lower)
        products.push_back(factor * product);
    return products;
  }

  std::vector<double>
  shape_values(const std::vector<double>   &nodes,
               const std::array<double, 3> &point,
               const unsigned int           dim)
  {
    const LagrangeBasis basis(nodes);
    std::vector<double> line(nodes.size());
    std::vector<double> values{1.};
    for (unsigned int d = 0; d < dim; ++d)
      {
        basis.values(point[d], line.data());
        const std::vector<double> lower = std::exchange(values, {});
        for (const double factor : line)
          for (const double value : lower)
            values.push_back(factor * value);
      }
    return values;
  }

  std::vector<double>
  apply_along(const LineMatrix  &matrix,
              const double      *values,
              const std::size_t  size,
              const unsigned int direction)
  {
    const std::size_t   n      = matrix.n_rows;
    const std::size_t   stride = std::array<std::size_t, 3>{{1, n, n * n}}[direction];
    std::vector<double> result(size);
    const DenseView     view{matrix.entries.data(), n, n};
    if (direction == 0)
      multiply(
        {values, size / n, n}, {matrix.transposed().entries.data(), n, n}, result.data());
    for (std::size_t first = 0; direction > 0 && first < size; first += n * stride)
      multiply(view, {values + first, n, stride}, &result[first]);
    return result;
  }
} // namespace ledg::internal
