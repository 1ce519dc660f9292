#include "formula/functions.h"

#include <cmath>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    using Op        = Operation;
    using Arguments = std::vector<Expression>;

    NamedFunction
    direct(const Op operation, const unsigned int n_arguments = 1)
    {
      return {n_arguments, [=](const Arguments &a) { return Expression(operation, a); }};
    }

    NamedFunction
    reciprocal(const Op operation)
    {
      return {1, [=](const Arguments &a) { return 1. / Expression(operation, a); }};
    }

    NamedFunction
    logarithm(const double base)
    {
      return {
        1, [=](const Arguments &a) { return Expression(Op::log, a) / std::log(base); }};
    }

    Expression
    sum_of_arguments(const Arguments &a)
    {
      return std::accumulate(a.begin(), a.end(), Expression());
    }

    NamedFunction
    extremum(const bool largest)
    {
      const auto better = [=](const Expression &a, const Expression &b) {
        return Expression(
          Op::select,
          {largest ? Expression(Op::less, {a, b}) : Expression(Op::less, {b, a}), b, a});
      };
      return {0, [=](const Arguments &a) {
                return std::accumulate(a.begin() + 1, a.end(), a[0], better);
              }};
    }
  } // namespace

  Expression
  rounded_truth(const Expression &formula)
  {
    if (formula.operation() >= Op::less && formula.operation() <= Op::not_equal)
      return formula;
    return {Op::not_equal, {Expression(Op::round, {formula}), 0.}};
  }

  const std::map<std::string, NamedFunction> &
  named_functions()
  {
    static const std::map<std::string, NamedFunction> functions = {
      {"sin", direct(Op::sin)},
      {"cos", direct(Op::cos)},
      {"tan", direct(Op::tan)},
      {"csc", reciprocal(Op::sin)},
      {"sec", reciprocal(Op::cos)},
      {"cot", reciprocal(Op::tan)},
      {"asin", direct(Op::asin)},
      {"acos", direct(Op::acos)},
      {"atan", direct(Op::atan)},
      {"atan2", direct(Op::atan2, 2)},
      {"sinh", direct(Op::sinh)},
      {"cosh", direct(Op::cosh)},
      {"tanh", direct(Op::tanh)},
      {"asinh", direct(Op::asinh)},
      {"acosh", direct(Op::acosh)},
      {"atanh", direct(Op::atanh)},
      {"exp", direct(Op::exp)},
      {"log", direct(Op::log)},
      {"ln", direct(Op::log)},
      {"log2", logarithm(2)},
      {"log10", logarithm(10)},
      {"sqrt", direct(Op::sqrt)},
      {"pow", direct(Op::power, 2)},
      {"erf", direct(Op::erf)},
      {"erfc", direct(Op::erfc)},
      {"abs", direct(Op::abs)},
      {"sign", direct(Op::sign)},
      {"floor", direct(Op::floor)},
      {"ceil", direct(Op::ceil)},
      {"int", direct(Op::round)},
      {"rint",
       {1, [](const Arguments &a) { return Expression(Op::floor, {a[0] + 0.5}); }}},
      {"min", extremum(false)},
      {"max", extremum(true)},
      {"sum", {0, sum_of_arguments}},
      {"avg",
       {0,
        [](const Arguments &a) {
          return sum_of_arguments(a) / static_cast<double>(a.size());
        }}},
      {"if", {3, [](const Arguments &a) {
                return Expression(Op::select, {rounded_truth(a[0]), a[1], a[2]});
              }}}};
    return functions;
  }

  bool
  is_truth(const Expression &formula)
  {
    const std::vector<Expression> &a = formula.arguments();
    return formula.is(0) || formula.is(1) ||
           (formula.operation() >= Op::less && formula.operation() <= Op::not_equal) ||
           (formula.operation() == Op::select && is_truth(a[1]) && is_truth(a[2])) ||
           (formula.operation() == Op::multiply && is_truth(a[0]) &&
            (a[0] == a[1] || is_truth(a[1])));
  }
} // namespace ledg::internal
