#ifndef ledg_formula_operations_h
#define ledg_formula_operations_h

#include <cstddef>

namespace ledg::internal
{
  /// What a node of a formula does. The order of the groups matters to is_smooth().
  enum class Operation
  {
    // Leaves.
    constant,
    variable,
    // One argument.
    negate,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    sinh,
    cosh,
    tanh,
    asinh,
    acosh,
    atanh,
    exp,
    log,
    sqrt,
    erf,
    erfc,
    // One argument, with kinks or jumps.
    abs,
    sign,
    floor,
    ceil,
    round,
    // Two arguments.
    add,
    subtract,
    multiply,
    divide,
    power,
    atan2,
    // Two arguments, with jumps. They give 0 or 1.
    less,
    less_equal,
    equal,
    not_equal,
    // The second argument where the first is not 0, else the third.
    select
  };

  /// Whether the result has derivatives of every order wherever it is defined.
  bool
  is_smooth(Operation operation);

  /// result[i] = operation(a[i], b[i], c[i]). Arguments that it does not take may be
  /// null.
  void
  apply(Operation     operation,
        const double *a,
        const double *b,
        const double *c,
        double       *result,
        std::size_t   n);
} // namespace ledg::internal

#endif
