#include "base/text.h"
#include "formula/calculus.h"
#include "formula/parser.h"
#include "formula/program.h"
#include "formula/separation.h"
#include "helpers.h"

#include <deal.II/base/function_parser.h>

#include <random>

namespace ledg::internal::formulas_test
{
  namespace
  {
    double
    value_of(const Expression &formula,
             const double      x,
             const double      y,
             const double      t = 0)
    {
      Program program({formula});
      program.set_time(t);
      double  result = 0;
      double *output = &result;
      program.evaluate(std::array{&x, &y}.data(), &output, 1);
      return result;
    }

    class RandomFormulas
    {
    public:
      /// With @p smooth, it has derivatives everywhere.
      std::string
      make(const unsigned int depth, const bool smooth)
      {
        static const std::vector<std::string> leaves = {
          "x", "y", "t", "x", "1.37", "2", ".53", "3e-1", "pi"};
        static const std::vector<std::string> regular   = {"@ + @",
                                                           "@ - @",
                                                           "@ * @",
                                                           "(@) * (@)",
                                                           "(-(@))",
                                                           "(@)^2",
                                                           "(@) / (2 + cos(@))",
                                                           "sin(@)",
                                                           "cos(@)",
                                                           "exp(sin(@))",
                                                           "tanh(@)",
                                                           "atan(@)",
                                                           "sqrt(1 + (@)^2)",
                                                           "log(2 + sin(@))",
                                                           "(2 + cos(@))^(sin(@))",
                                                           "asin(sin(@)/2)",
                                                           "acos(cos(@)/2)",
                                                           "asinh(@)",
                                                           "acosh(2 + (@)^2)",
                                                           "atanh(sin(@)/2)",
                                                           "sinh(cos(@))",
                                                           "cosh(sin(@))",
                                                           "tan(sin(@))",
                                                           "erfc(@)",
                                                           "atan2(@, 2 + sin(@))",
                                                           "(-x^2 + @)",
                                                           "(1.3^y^2 * @)",
                                                           "log10(3 + sin(@))",
                                                           "log2(3 + sin(@))",
                                                           "sec(sin(@))",
                                                           "csc(2 + sin(@)/2)",
                                                           "cot(1.5 + sin(@))",
                                                           "pow(2 + sin(@), 1.7)",
                                                           "(1.2^-x * @)"};
        static const std::vector<std::string> has_break = {
          "abs(@)",
          "sign(x + @ + 0.011)",
          "floor(x * 1.7) * @",
          "ceil(y * 2.3) + @",
          "int(x * 3.1) - @",
          "rint(y * 3.1) + @",
          "min(@, @)",
          "max(@, @, @)",
          "if(x > y, @, @)",
          "if(x, @, @)",
          "(x < t ? @ : @)",
          "(x > 0 && y < 0 || t >= 0.5) * @",
          "((x > 0) & (y <= 0)) + @",
          "((x) | (y)) + @",
          "(x == y) + @ + (x != t)",
          "sum(@, @)",
          "avg(@, @, @)"};

        std::string text;
        for (const char c : pick(depth == 0                 ? leaves :
                                 smooth || random() % 3 > 0 ? regular :
                                                              has_break))
          text += c == '@' ? make(random() % depth, smooth) : std::string(1, c);
        return text;
      }

      double
      number()
      {
        return std::uniform_real_distribution(-1., 1.)(random);
      }

      template <typename List>
      const typename List::value_type &
      pick(const List &list)
      {
        return list[random() % list.size()];
      }

      std::mt19937 random{2024};
    };
  } // namespace

  TEST(formulas, equal_function_parser)
  {
    RandomFormulas formulas;
    for (unsigned int i = 0; i < 1500; ++i)
      {
        const std::string         text = formulas.make(4, false);
        dealii::FunctionParser<2> reference;
        reference.initialize("x,y,t", text, {{"pi", M_PI}}, true);
        const dealii::Point<2> p(formulas.number(), formulas.number());
        reference.set_time(formulas.number());
        const double expected = reference.value(p);
        ASSERT_NEAR(value_of(parsed(text), p[0], p[1], reference.get_time()),
                    expected,
                    1e-11 * (1 + std::abs(expected)))
          << text;
      }
  }

  TEST(formulas, a_batch_equals_its_points)
  {
    RandomFormulas      formulas;
    std::vector<double> x(600);
    std::vector<double> y(x.size());
    std::generate(x.begin(), x.end(), [&] { return formulas.number(); });
    std::generate(y.begin(), y.end(), [&] { return formulas.number(); });
    for (unsigned int i = 0; i < 100; ++i)
      {
        const Expression  first = parsed(formulas.make(4, false));
        const std::vector all{first, parsed(formulas.make(3, false)) * first, first};
        Program           program(all);
        program.set_time(0.3);
        std::vector results(3, x);
        program.evaluate(
          std::array<const double *, 2>{{x.data(), y.data()}}.data(),
          std::array{results[0].data(), results[1].data(), results[2].data()}.data(),
          x.size());
        for (unsigned int k = 0; k < 3; ++k)
          for (const std::size_t p : {0, 255, 256, 599})
            ASSERT_NEAR(results[k][p],
                        value_of(all[k], x[p], y[p], 0.3),
                        1e-11 * (1 + std::abs(results[k][p])));
      }
  }

  TEST(formulas, derivatives_equal_difference_quotients)
  {
    RandomFormulas formulas;
    for (unsigned int i = 0; i < 500; ++i)
      {
        const std::string text = formulas.make(3, true);
        const double      x    = formulas.number();
        const auto        f    = [&, formula = parsed(text)](const double shift) {
          return value_of(formula, x + shift, 0.4, 0.7);
        };
        constexpr double h    = 1e-4;
        const double quotient = (8 * (f(h) - f(-h)) - (f(2 * h) - f(-2 * h))) / (12 * h);
        ASSERT_NEAR(value_of(derivative(parsed(text), 0), x, 0.4, 0.7),
                    quotient,
                    1e-8 * (1 + std::abs(quotient)))
          << text;
      }
  }

  TEST(formulas, separation_keeps_the_value)
  {
    RandomFormulas formulas;
    for (unsigned int i = 0; i < 500; ++i)
      {
        const std::string      text  = formulas.make(4, false);
        const SeparatedFormula parts = separate_time(parsed(text));
        Expression             sum   = parts.remainder;
        for (std::size_t k = 0; k < parts.time_factors.size(); ++k)
          {
            ASSERT_FALSE(parts.time_factors[k].varies_between_points() ||
                         parts.space_factors[k].depends_on_time())
              << text;
            sum = sum + parts.time_factors[k] * parts.space_factors[k];
          }
        const double expected = value_of(parsed(text), 0.3, -0.6, 0.8);
        ASSERT_NEAR(
          value_of(sum, 0.3, -0.6, 0.8), expected, 1e-11 * (1 + std::abs(expected)))
          << text;
      }
    EXPECT_TRUE(
      separate_time(parsed("cos(x + y + 3*t)^3 + exp(-t)*x/(1 + y^2)")).remainder.is(0));
  }

  TEST(formulas, other_spellings)
  {
    EXPECT_TRUE(parsed("1d-3") == parsed("0.001"));
    EXPECT_TRUE(parsed("2*x**3") == parsed("2*x^3"));
    EXPECT_TRUE(parsed("SIN(Pi*x)") == parsed("sin(pi*x)"));
  }

  TEST(formulas, mutated_text_parses_or_is_refused)
  {
    RandomFormulas    formulas;
    const std::string letters =
      std::string("()+-*/^,.?:<>=!&|edxyt019 \t\\\xff\xc3") + '\0';
    unsigned int           n_refused = 0;
    constexpr unsigned int n_trials  = 20000;
    for (unsigned int i = 0; i < n_trials; ++i)
      {
        std::string text = formulas.make(3, false);
        for (unsigned int n = 1 + i % 3; n > 0 && !text.empty(); --n)
          text.replace(formulas.random() % text.size(),
                       formulas.random() % 3,
                       formulas.random() % 2,
                       formulas.pick(letters));
        try
          {
            value_of(laplacian(parsed(text), 2), 0.1, 0.2);
          }
        catch (const InputError &error)
          {
            ASSERT_PRED_FORMAT2(testing::IsSubstring, "at column", error.what());
            ++n_refused;
          }
      }
    EXPECT_GT(n_refused, n_trials / 4);
    EXPECT_LT(n_refused, n_trials);
  }

  TEST(formulas, limits_on_nesting_and_length)
  {
    const auto repeated = [](const std::string &part, const std::size_t n) {
      return join(std::vector(n, part), "");
    };
    EXPECT_EQ(value_of(parsed(repeated("(", max_formula_nesting) + "x" +
                              repeated(")", max_formula_nesting)),
                       3,
                       0),
              3);
    for (const char *part : {"(", "-", "sin(", "x^", "x?1:", "x+"})
      EXPECT_THROW(parsed(repeated(part, 100000) + "x"), InputError) << part;
  }
} // namespace ledg::internal::formulas_test
