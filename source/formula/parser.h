#ifndef ledg_formula_parser_h
#define ledg_formula_parser_h

#include "formula/expression.h"

#include <functional>
#include <map>
#include <string>

namespace ledg::internal
{
  /// The variables and constants that a formula may name, besides pi.
  using Symbols = std::map<std::string, Expression>;

  /// Gives the formula for `in(name)`.
  using RegionLookup = std::function<Expression(const std::string &name)>;

  /// Limits that keep a formula from exhausting the stack or the memory.
  constexpr unsigned int max_formula_nesting = 100;
  constexpr unsigned int max_formula_depth   = 2000;

  /// Reads the syntax of deal.II's FunctionParser, and also `**` and `1d-3`. Throws an
  /// InputError that gives the column and what was expected there. @p warnings gets
  /// what is valid, but seldom meant.
  Expression
  parse_formula(const std::string        &text,
                const Symbols            &symbols,
                std::vector<std::string> *warnings = nullptr,
                const RegionLookup       &region   = {});
} // namespace ledg::internal

#endif
