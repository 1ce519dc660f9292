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
    /// A constant.
    Expression(double value = 0);

    /// An @p operation on some @p arguments, or a simpler formula of the same value.
    Expression(Operation operation, const std::vector<Expression> &arguments);

    /// The variable of this @p index.
    static Expression
    variable(unsigned int index);

    /// The last operation of the formula, which is the root of its tree.
    Operation
    operation() const;

    /// What operation() acts on.
    const std::vector<Expression> &
    arguments() const;

    /// The value of a constant, or the index of a variable.
    double
    value() const;

    /// Whether it is a number.
    bool
    is_constant() const;

    /// Whether it is this number.
    bool
    is(double constant) const;

    /// Whether it holds t.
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

    /// Whether both are written alike.
    bool
    operator==(const Expression &other) const;

    /// Whether this formula was made first. That order puts arguments before their uses.
    bool
    operator<(const Expression &other) const;

  private:
    struct Node;

    /// The one node of this content, which is made if it is new.
    static const Node *
    shared_node(Operation                      operation,
                double                         value,
                const std::vector<Expression> &arguments);

    const Node *node;
  };

  /// Arithmetic on formulas.
  /// @{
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

  /// @}
} // namespace ledg::internal

#endif
