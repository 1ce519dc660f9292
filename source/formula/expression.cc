#include "formula/expression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <tuple>

namespace ledg::internal
{
  struct Expression::Node
  {
    Operation               operation;
    double                  value;
    std::vector<Expression> arguments;
    std::size_t             serial_number;
    unsigned int            depth;
    bool                    depends_on_time;
    bool                    varies_between_points;
  };

  namespace
  {
    /// Up to this exponent, a power becomes products, which are faster than pow() and
    /// show a polynomial's degree.
    constexpr double max_integer_exponent = 32;

    Expression
    integer_power(const Expression &base, const int exponent)
    {
      if (exponent < 0)
        return 1. / integer_power(base, -exponent);
      if (exponent == 0)
        return 1.;
      const Expression half = integer_power(base, exponent / 2);
      return exponent % 2 == 0 ? half * half : half * half * base;
    }

    /// A shorter formula for the same operation, if there is one.
    std::optional<Expression>
    simplified(const Operation operation, const std::vector<Expression> &arguments)
    {
      if (std::all_of(arguments.begin(), arguments.end(), [](const Expression &e) {
            return e.is_constant();
          }))
        {
          std::array<double, 3> values{};
          for (std::size_t i = 0; i < arguments.size(); ++i)
            values[i] = arguments[i].value();
          double result = 0;
          apply(operation, values.data(), &values[1], &values[2], &result, 1);
          return result;
        }

      const Expression &a = arguments.front();
      const Expression &b = arguments.back();
      switch (operation)
        {
          case Operation::negate:
            if (a.operation() == Operation::negate)
              return a.arguments()[0];
            break;
          case Operation::add:
            if (a.is(0) || b.is(0))
              return a.is(0) ? b : a;
            break;
          case Operation::subtract:
            if (a.is(0) || b.is(0))
              return a.is(0) ? -b : a;
            break;
          case Operation::multiply:
            if (a.is(0) || b.is(0))
              return 0.;
            if (a.is(1) || b.is(1))
              return a.is(1) ? b : a;
            break;
          case Operation::divide:
            if (a.is(0) || b.is(1))
              return a;
            break;
          case Operation::power:
            if (b.is(0.5))
              return Expression(Operation::sqrt, {a});
            if (b.is_constant() && std::abs(b.value()) <= max_integer_exponent &&
                b.value() == std::round(b.value()))
              return integer_power(a, static_cast<int>(b.value()));
            break;
          case Operation::select:
            if (a.is_constant() || arguments[1] == b)
              return a.is(0) ? b : arguments[1];
            break;
          default:
            break;
        }
      return std::nullopt;
    }
  } // namespace

  const Expression::Node *
  Expression::shared_node(const Operation                operation,
                          const double                   value,
                          const std::vector<Expression> &arguments)
  {
    // Nodes last as long as the program: there are few, and none is ever made twice.
    static std::map<std::tuple<Operation, std::uint64_t, std::vector<Expression>>, Node>
                          nodes;
    static std::mutex     mutex;
    const std::lock_guard lock(mutex);

    const bool is_variable = operation == Operation::variable;
    const bool is_time     = is_variable && value == variables::t;
    Node       node{
      operation, value, arguments, nodes.size(), 0, is_time, is_variable && !is_time};
    for (const Expression &argument : arguments)
      {
        node.depth = std::max(node.depth, argument.depth() + 1);
        node.depends_on_time |= argument.depends_on_time();
        node.varies_between_points |= argument.varies_between_points();
      }

    std::uint64_t bits = 0; // NaN has no order, but its bits do
    std::memcpy(&bits, &value, sizeof(bits));
    return &nodes.try_emplace({operation, bits, arguments}, node).first->second;
  }

  Expression::Expression(const double value)
    : node(shared_node(Operation::constant, value, {}))
  {}

  Expression::Expression(const Operation                operation,
                         const std::vector<Expression> &arguments)
  {
    const std::optional<Expression> simpler = simplified(operation, arguments);
    node = simpler ? simpler->node : shared_node(operation, 0, arguments);
  }

  Expression
  Expression::variable(const unsigned int index)
  {
    Expression result;
    result.node = shared_node(Operation::variable, index, {});
    return result;
  }

  Operation
  Expression::operation() const
  {
    return node->operation;
  }

  const std::vector<Expression> &
  Expression::arguments() const
  {
    return node->arguments;
  }

  double
  Expression::value() const
  {
    return node->value;
  }

  bool
  Expression::is_constant() const
  {
    return node->operation == Operation::constant;
  }

  bool
  Expression::is(const double constant) const
  {
    return is_constant() && node->value == constant;
  }

  bool
  Expression::depends_on_time() const
  {
    return node->depends_on_time;
  }

  bool
  Expression::varies_between_points() const
  {
    return node->varies_between_points;
  }

  unsigned int
  Expression::depth() const
  {
    return node->depth;
  }

  std::vector<Expression>
  Expression::parts() const
  {
    // A node is always younger than its arguments.
    std::set<Expression> found{*this};
    for (std::vector<Expression> open{*this}; !open.empty();)
      {
        const Expression next = open.back();
        open.pop_back();
        for (const Expression &argument : next.arguments())
          if (found.insert(argument).second)
            open.push_back(argument);
      }
    return {found.begin(), found.end()};
  }

  bool
  Expression::operator==(const Expression &other) const
  {
    return node == other.node;
  }

  bool
  Expression::operator<(const Expression &other) const
  {
    return node->serial_number < other.node->serial_number;
  }

  Expression
  operator-(const Expression &a)
  {
    return {Operation::negate, {a}};
  }

  Expression
  operator+(const Expression &a, const Expression &b)
  {
    return {Operation::add, {a, b}};
  }

  Expression
  operator-(const Expression &a, const Expression &b)
  {
    return {Operation::subtract, {a, b}};
  }

  Expression
  operator*(const Expression &a, const Expression &b)
  {
    return {Operation::multiply, {a, b}};
  }

  Expression
  operator/(const Expression &a, const Expression &b)
  {
    return {Operation::divide, {a, b}};
  }
} // namespace ledg::internal
