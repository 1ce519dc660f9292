#ifndef ledg_formula_functions_h
#define ledg_formula_functions_h

#include "formula/expression.h"

#include <functional>
#include <map>
#include <string>

namespace ledg::internal
{
  /// A function that formulas may call.
  struct NamedFunction
  {
    /// 0 stands for one or more.
    unsigned int n_arguments;

    /// Makes the formula of a call from its arguments.
    std::function<Expression(const std::vector<Expression> &)> build;
  };

  /// The functions that formulas may call: those of FunctionParser but the random ones,
  /// and erf.
  const std::map<std::string, NamedFunction> &
  named_functions();

  /// The formula as the condition of `if`, `&` or `|`: 1 where it does not round to 0,
  /// and else 0.
  Expression
  rounded_truth(const Expression &formula);

  /// Whether the formula is 0 or 1, as it is written.
  bool
  is_truth(const Expression &formula);
} // namespace ledg::internal

#endif
