#include "input/value.h"

#include "base/text.h"
#include "base/text_file.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  bool
  Meaning::operator==(const Meaning &other) const
  {
    return numbers == other.numbers && words == other.words;
  }

  Value::Value(const Parameters    &parameters,
               const std::string   &name,
               const Symbols       &constants,
               std::vector<Region> &regions,
               Meaning             &meaning)
    : entry(name)
    , parameters(&parameters)
    , constants(&constants)
    , regions(&regions)
    , meaning(&meaning)
  {
    const Parameters::Given &given = parameters.values.at(name);
    text                           = given.text;
    place     = given.place.empty() ? name : given.place + ": " + name;
    directory = given.directory;
    is_set    = given.is_set;
  }

  Value
  Value::with(const std::string &other) const
  {
    Value value = *this;
    value.text  = trim(other);
    return value;
  }

  std::vector<Value>
  Value::pieces(const char separator) const
  {
    std::vector<std::string> texts = split(text, separator);
    if (!texts.empty() && texts.back().empty())
      texts.pop_back();
    std::vector<Value> values;
    std::transform(texts.begin(),
                   texts.end(),
                   std::back_inserter(values),
                   [this](const std::string &piece) { return with(piece); });
    return values;
  }

  bool
  Value::is(const std::string &word) const
  {
    const bool equal = canonical(text) == word;
    if (equal)
      meaning->words.push_back(word);
    return equal;
  }

  std::string
  Value::text_of(const Parameters &parameters, const std::string &name)
  {
    return parameters.values.at(name).text;
  }

  bool
  Value::is_default(const std::string &default_text) const
  {
    // No problem has a use for both of these.
    const auto listed = [this](const char *name) {
      return !parameters->values.at(name).place.empty();
    };
    return !is_set || (text == default_text && place.find(": ") != std::string::npos &&
                       listed("Discretization/Xi") && listed("Discretization/Tau"));
  }

  bool
  Value::is_constant_name() const
  {
    return constants->count(text) > 0 || canonical(text) == "pi";
  }

  Expression
  Value::in_region(const std::string &name) const
  {
    meaning->words.push_back(canonical(name));
    const auto digit = std::find_if(regions->begin(),
                                    regions->end(),
                                    [&](const Region &known) {
                                      return canonical(known.name) == canonical(name);
                                    }) -
                       regions->begin();
    // Each region has one binary digit of a double.
    if (digit == 52)
      throw InputError("formulas may name at most 52 regions");
    if (regions->begin() + digit == regions->end())
      regions->push_back({name, place});
    const auto shifted = [](const auto by) {
      return Expression(Operation::floor,
                        {Expression::variable(variables::region) *
                         std::ldexp(1., -static_cast<int>(by))});
    };
    return shifted(digit) - 2. * shifted(digit + 1);
  }

  double
  Value::number() const
  {
    return formula({}).expression.value();
  }

  double
  Value::positive() const
  {
    const double value = number();
    if (value <= 0)
      fail(concat("must be positive, but is ", value));
    return value;
  }

  double
  Value::not_negative() const
  {
    const double value = number();
    if (value < 0)
      fail(concat("must not be negative, but is ", value));
    return value;
  }

  unsigned int
  Value::whole(const unsigned int least, const unsigned int most) const
  {
    const double value   = number();
    const double rounded = std::round(value);
    if (std::abs(value - rounded) > 1e-12 * std::abs(value) || rounded < least ||
        rounded > most)
      fail(
        concat("must be a whole number from ", least, " to ", most, ", but is ", value));
    return static_cast<unsigned int>(rounded);
  }

  std::vector<Value>
  Value::one_or(const unsigned int n) const
  {
    std::vector<Value> values = pieces();
    if (values.size() != 1 && values.size() != n)
      fail(concat("needs one value",
                  n > 1 ? concat(", or ", n) : "",
                  ", but has ",
                  values.size(),
                  decimal_hint));
    values.resize(n, Value(values[0]));
    return values;
  }

  std::size_t
  Value::choice(const std::vector<std::string> &choices) const
  {
    const auto plain = [](std::string name) {
      std::replace_if(
        name.begin(), name.end(), [](const char c) { return c == '_' || c == '-'; }, ' ');
      return canonical(name);
    };
    for (std::size_t i = 0; i < choices.size(); ++i)
      if (plain(choices[i]) == plain(text))
        {
          meaning->words.push_back(choices[i]);
          return i;
        }
    fail("'" + abridged(text) + "' is not a choice. The nearest is '" +
         nearest(text, choices) + "', of: " + join(choices));
  }

  std::string
  Value::word() const
  {
    meaning->words.push_back(canonical(unquoted(text)));
    return unquoted(text);
  }

  Formula
  Value::formula(Symbols variables) const
  {
    const bool varies = variables.count("x") > 0;
    variables.insert(constants->begin(), constants->end());
    Formula result{0., text, place};
    try
      {
        std::vector<std::string> warnings;
        result.expression = parse_formula(
          text,
          variables,
          &warnings,
          varies ? [this](const std::string &name) { return in_region(name); } :
                   RegionLookup());
        for (const std::string &warning : warnings)
          meaning->warnings.push_back(place + ": " + warning);
      }
    catch (const InputError &error)
      {
        fail(error.what());
      }
    if (result.expression.is_constant() && !std::isfinite(result.expression.value()))
      fail("'" + text + "' gives NaN or infinity");
    meaning->numbers.push_back(result.expression);
    return result;
  }

  std::filesystem::path
  Value::file() const
  {
    return std::filesystem::absolute(locate_file(text, directory));
  }

  void
  Value::fail(const std::string &reason) const
  {
    throw InputError(place + ": " + reason);
  }
} // namespace ledg::internal
