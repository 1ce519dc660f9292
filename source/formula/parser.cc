#include "formula/parser.h"

#include "base/text.h"
#include "formula/functions.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    using Op = Operation;

    struct Infix
    {
      std::string symbol;
      int         precedence;
      Expression (*build)(const Expression &, const Expression &);
    };

    template <Op operation>
    Expression
    binary(const Expression &a, const Expression &b)
    {
      return {operation, {a, b}};
    }

    template <Op operation>
    Expression
    swapped(const Expression &a, const Expression &b)
    {
      return {operation, {b, a}};
    }

    Expression
    either(const Expression &a, const Expression &b)
    {
      return {Op::select, {a, 1., binary<Op::not_equal>(b, 0.)}};
    }

    Expression
    both(const Expression &a, const Expression &b)
    {
      return {Op::select, {a, binary<Op::not_equal>(b, 0.), 0.}};
    }

    template <Expression (*connective)(const Expression &, const Expression &)>
    Expression
    rounded(const Expression &a, const Expression &b)
    {
      return connective(rounded_truth(a), rounded_truth(b));
    }

    constexpr int comparison_precedence = 4;
    constexpr int power_precedence      = 7;

    /// Longer symbols stand before their prefixes.
    const std::vector<Infix> &
    infixes()
    {
      static const std::vector<Infix> table = {
        {"||", 1, either},
        {"|", 1, rounded<either>},
        {"&&", 2, both},
        {"&", 2, rounded<both>},
        {"<=", 4, binary<Op::less_equal>},
        {">=", 4, swapped<Op::less_equal>},
        {"==", 4, binary<Op::equal>},
        {"!=", 4, binary<Op::not_equal>},
        {"<", 4, binary<Op::less>},
        {">", 4, swapped<Op::less>},
        {"+", 5, binary<Op::add>},
        {"-", 5, binary<Op::subtract>},
        {"**", power_precedence, binary<Op::power>},
        {"^", power_precedence, binary<Op::power>},
        {"*", 6, binary<Op::multiply>},
        {"/", 6, binary<Op::divide>}};
      return table;
    }

    bool
    is_digit(const char c)
    {
      return c >= '0' && c <= '9';
    }

    bool
    is_letter(const char c)
    {
      return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }

    /// Precedence climbing. A parser generator could neither bound the recursion nor
    /// give these messages in fewer lines.
    class Parser
    {
    public:
      Parser(const std::string &text, const Symbols &symbols, RegionLookup region)
        : text(text)
        , symbols(symbols)
        , region(std::move(region))
      {}

      Expression
      whole()
      {
        const Expression result = conditional();
        if (peek() == ',')
          fail("unexpected comma (write decimals with a point, as in 0.5)");
        if (position < text.size())
          fail(peek() == ')' ? "this ')' closes nothing" :
                               "expected an operator, such as *");
        return result;
      }

      std::vector<std::string> warnings;

    private:
      Expression
      conditional()
      {
        const Expression condition = chain(0);
        if (!accept("?"))
          return condition;
        const Expression yes = nested([&] { return conditional(); });
        expect(":");
        return {Op::select, {condition, yes, nested([&] { return conditional(); })}};
      }

      /// Operands joined by operators of at least this precedence.
      Expression
      chain(const int precedence)
      {
        Expression left = operand();
        for (bool is_comparison = false;;)
          {
            if (left.depth() > max_formula_depth)
              fail(concat(
                "the formula chains more than ", max_formula_depth, " operations"));
            const auto infix =
              std::find_if(infixes().begin(), infixes().end(), [&](const Infix &i) {
                return looking_at(i.symbol);
              });
            if (infix == infixes().end() || infix->precedence < precedence)
              return left;
            if (is_comparison && infix->precedence == comparison_precedence)
              warnings.emplace_back("comparisons do not chain: a < x < b compares the 0 "
                                    "or 1 of a < x with b. Write a < x && x < b.");
            is_comparison = infix->precedence == comparison_precedence;
            position += infix->symbol.size();
            // Powers group from the right, everything else from the left.
            left = infix->build(left,
                                infix->precedence == power_precedence ?
                                  nested([&] { return chain(power_precedence); }) :
                                  chain(infix->precedence + 1));
          }
      }

      Expression
      operand()
      {
        if (accept("-"))
          return -nested([&] { return chain(power_precedence); });
        if (accept("+"))
          return nested([&] { return chain(power_precedence); });
        if (accept("("))
          {
            const Expression inner = nested([&] { return conditional(); });
            expect(")");
            return inner;
          }
        if (is_digit(peek()) || peek() == '.')
          return number();
        if (is_letter(peek()))
          return name();
        fail("expected a number, a name or '('");
      }

      Expression
      number()
      {
        std::string       digits = text.substr(position, 1000);
        const std::size_t end =
          std::min(digits.find_first_not_of("0123456789.eEdD+-"), digits.size());
        digits.resize(end);
        std::replace_if(
          digits.begin(),
          digits.end(),
          [](const char c) { return c == 'd' || c == 'D'; },
          'e');

        double value = 0;
        const auto [stop, error] =
          std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (error != std::errc())
          fail(error == std::errc::result_out_of_range ? "the number is out of range" :
                                                         "expected a number");
        position += stop - digits.data();
        return value;
      }

      Expression
      name()
      {
        const std::size_t start = position;
        while (position < text.size() &&
               (is_letter(text[position]) || is_digit(text[position])))
          ++position;
        const std::string word  = text.substr(start, position - start);
        const std::string lower = canonical(word);

        const auto function = named_functions().find(lower);
        if (function != named_functions().end() && accept("("))
          return call(lower, function->second);
        if (lower == "in" && region && accept("("))
          return region_called();
        if (symbols.count(word) > 0)
          return symbols.at(word);
        if (lower == "pi" || lower == "_pi")
          return M_PI;
        if (lower == "_e")
          return M_E;
        if (function != named_functions().end())
          fail("expected '(' after " + word);

        const bool is_call = peek() == '(';
        position           = start;
        std::vector<std::string> known;
        if (is_call)
          {
            for (const auto &entry : named_functions())
              known.push_back(entry.first);
            fail(concat("unknown function '",
                        word,
                        "' (the nearest is ",
                        nearest(word, known),
                        ")"));
          }
        for (const auto &entry : symbols)
          known.push_back(entry.first);
        known.emplace_back("pi");
        fail(concat("unknown name '", word, "' (known here: ", join(known), ")"));
      }

      Expression
      region_called()
      {
        const std::size_t start = position;
        position                = std::min(text.find(')', start), text.size());
        const std::string word  = unquoted(trim(text.substr(start, position - start)));
        expect(")");
        return region(word);
      }

      Expression
      call(const std::string &word, const NamedFunction &function)
      {
        std::vector<Expression> arguments;
        do
          arguments.push_back(nested([&] { return conditional(); }));
        while (accept(","));
        if (function.n_arguments != 0 && arguments.size() != function.n_arguments)
          fail(concat(word,
                      " takes ",
                      function.n_arguments,
                      " argument(s), not ",
                      arguments.size()));
        expect(")");
        if (word == "if" && !arguments[0].is_constant() && !is_truth(arguments[0]))
          warnings.emplace_back(
            "the condition of an 'if' is no comparison, and counts as true only where it "
            "is at least 0.5 from 0. Write, for example, x > 0.");
        return function.build(arguments);
      }

      Expression
      nested(const std::function<Expression()> &rule)
      {
        if (++nesting > max_formula_nesting)
          fail(concat(
            "the formula is nested more than ", max_formula_nesting, " levels deep"));
        const Expression result = rule();
        --nesting;
        return result;
      }

      char
      peek()
      {
        position = std::min(text.find_first_not_of(" \t\r\n", position), text.size());
        return text[position];
      }

      bool
      looking_at(const std::string &symbol)
      {
        peek();
        return text.compare(position, symbol.size(), symbol) == 0;
      }

      bool
      accept(const std::string &symbol)
      {
        const bool found = looking_at(symbol);
        if (found)
          position += symbol.size();
        return found;
      }

      void
      expect(const std::string &symbol)
      {
        if (!accept(symbol))
          fail("expected '" + symbol + "'" +
               (peek() == ',' ? " (write decimals with a point, as in 0.5)" : ""));
      }

      [[noreturn]] void
      fail(const std::string &reason) const
      {
        constexpr std::size_t reach   = 40;
        const std::size_t     first   = position > reach ? position - reach : 0;
        const std::string     excerpt = text.substr(first, 2 * reach);
        throw InputError(concat(reason,
                                ", at column ",
                                position + 1,
                                ":\n    ",
                                excerpt,
                                "\n    ",
                                std::string(position - first, ' '),
                                '^'));
      }

      const std::string &text;
      const Symbols     &symbols;
      RegionLookup       region;
      std::size_t        position = 0;
      unsigned int       nesting  = 0;
    };
  } // namespace

  Expression
  parse_formula(const std::string        &text,
                const Symbols            &symbols,
                std::vector<std::string> *warnings,
                const RegionLookup       &region)
  {
    Parser           parser(text, symbols, region);
    const Expression formula = parser.whole();
    if (warnings != nullptr)
      *warnings = parser.warnings;
    return formula;
  }
} // namespace ledg::internal
