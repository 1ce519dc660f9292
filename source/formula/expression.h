#ifndef ledg_formula_expression_h
#define ledg_formula_expression_h

#include "formula/operations.h"

#include <array>
#include <vector>

namespace ledg::internal
{
  /// The variables of formulas, by index: x, y and z are 0, 1 and 2.
  namespace variables
  {
    /// Its binary digits tell which of the regions that formulas name a point is in.
    constexpr unsigned int region = 3;
    constexpr unsigned int t      = 4;
    constexpr unsigned int u      = 5;
    /// From here on: arrays that stand for parts of a formula computed beforehand.
    constexpr unsigned int first_stored = 6;
  } // namespace variables

  /// x, y, z and the region, at some points.
  using Coordinates = std::array<const double *, 4>;

  /// An immutable formula. Equal formulas share one node, so that comparing is cheap and
  /// a repeated part is computed once. Construction folds constants and drops zeros and
  /// ones, which keeps derivatives small.
  class Expression
  {
  public:
    Expression(double value = 0);

    Expression(Operation operation, const std::vector<Expression> &arguments);

    static Expression
    variable(unsigned int index);

    Operation
    operation() const;

    const std::vector<Expression> &
    arguments() const;

    /// The value of a constant, or the index of a variable.
    double
    value() const;

    bool
    is_constant() const;

    bool
    is(double constant) const;

    bool
    depends_on_time() const;

    /// Whether it depends on any variable but time.
    bool
    varies_between_points() const;

    /// The longest chain of operations from here to a leaf.
    unsigned int
    depth() const;

    /// Every distinct part, each after its arguments; the whole comes last.
    std::vector<Expression>
    parts() const;

    bool
    operator==(const Expression &other) const;

    /// The order of creation.
    bool
    operator<(const Expression &other) const;

  private:
    struct Node;

    static const Node *
    shared_node(Operation                      operation,
                double                         value,
                const std::vector<Expression> &arguments);

    const Node *node;
  };

  Expression
  operator-(const Expression &a);

  Expression
  operator+(const Expression &a, const Expression &b);

  Expression
  operator-(const Expression &a, const Expression &b);

  Expression
  operator*(const Expression &a, const Expression &b);

  Expression
  operator/(const Expression &a, const Expression &b);
} // namespace ledg::internal

#endif
