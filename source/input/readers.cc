#include "input/readers.h"

#include "base/text.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <set>

namespace ledg::internal
{
  namespace
  {

    bool
    is_identifier(const std::string &name)
    {
      const auto allowed = [](const unsigned char c) {
        return std::isalnum(c) != 0 || c == '_';
      };
      return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
             std::all_of(name.begin(), name.end(), allowed);
    }
  } // namespace

  void
  read_constants(const Value &value, Settings &settings)
  {
    const std::set<std::string> variables = {"x", "y", "z", "t", "u", "cell_size"};
    for (const Value &piece : value.pieces())
      {
        const std::size_t equals = piece.text.find('=');
        const std::string name   = trim(piece.text.substr(0, equals));
        if (equals == std::string::npos || !is_identifier(name))
          value.fail("expected 'name = number', but found '" + piece.text + "'" +
                     decimal_hint);
        if (variables.count(name) > 0)
          value.fail("'" + name + "' is a variable of formulas. Choose another name.");
        const double number = piece.with(piece.text.substr(equals + 1)).number();
        if (!settings.constants.try_emplace(name, number).second)
          value.fail("'" + name + "' is defined twice");
      }
  }

  Settings::Condition
  read_condition(const Value &value)
  {
    using Kind = StandardSupport::Kind;
    const std::array<Settings::Condition, 8> conditions{{std::nullopt,
                                                         Kind::clamped,
                                                         Kind::hinged,
                                                         Kind::guided,
                                                         Kind::free,
                                                         Kind::hinged,
                                                         Kind::hinged,
                                                         Kind::guided}};
    return conditions[value.choice({"periodic",
                                    "clamped",
                                    "hinged",
                                    "guided",
                                    "free",
                                    "simply supported",
                                    "pinned",
                                    "sliding"})];
  }

  void
  read_conditions(const Value &value, Settings &settings)
  {
    for (const Value &piece : value.pieces())
      {
        const std::string signs = without_quotations(piece.text);
        const std::size_t colon = signs.rfind(':');
        if (colon == std::string::npos || signs.find(';') != std::string::npos)
          value.fail("expected pairs like 'left: hinged, right: free', but found '" +
                     piece.text + "'");
        const std::string edge = piece.with(piece.text.substr(0, colon)).word();
        settings.conditions.emplace_back(
          edge, read_condition(piece.with(piece.text.substr(colon + 1))));
      }
  }

  std::vector<double>
  read_numbers(const Value       &value,
               const unsigned int n,
               Settings          &settings,
               double (Value::*read)() const)
  {
    const std::vector<Value> pieces = value.one_or(n);
    std::vector<double>      numbers(n);
    std::transform(pieces.begin(), pieces.end(), numbers.begin(), std::mem_fn(read));

    const bool only_digits =
      value.text.find_first_not_of("-0123456789,") == std::string::npos;
    if (n == 2 && only_digits && value.pieces().size() == 2 && numbers[0] != numbers[1] &&
        numbers[1] > 0)
      settings.warnings.push_back(concat(value.place,
                                         ": '",
                                         value.text,
                                         "' is read as the two numbers ",
                                         numbers[0],
                                         " and ",
                                         numbers[1],
                                         decimal_hint));
    return numbers;
  }

  std::vector<unsigned int>
  read_list(const Value &value, const unsigned int least, const unsigned int most)
  {
    std::vector<unsigned int> list;
    for (const Value &piece : value.pieces())
      list.push_back(piece.whole(least, most));
    return list;
  }

  std::optional<Formula>
  read_function(const Value &value, const Settings &settings)
  {
    if (value.text.empty())
      return std::nullopt;
    return read_field(value, settings, {{"t", Expression::variable(variables::t)}});
  }

  Formula
  read_field(const Value &value, const Settings &settings, Symbols others)
  {
    for (unsigned int d = 0; d < settings.mesh.dim; ++d)
      others[std::string(1, "xyz"[d])] = Expression::variable(d);
    return value.formula(others);
  }

  void
  read_tension(const Value &value, Settings &settings)
  {
    std::vector<Formula> parts;
    for (const Value &piece : value.pieces())
      parts.push_back(read_field(piece, settings));
    if (parts.size() > 1 && (parts.size() != 3 || settings.mesh.dim != 2))
      value.fail(
        concat("needs one value, or on a plate the three Nxx, Nyy, Nxy", decimal_hint));
    if (std::all_of(parts.begin(), parts.end(), [](const Formula &part) {
          return part.expression.is(0);
        }))
      return;
    settings.equation.tension = parts.size() == 1 ?
                                  std::array{parts[0], parts[0], Formula()} :
                                  std::array{parts[0], parts[1], parts[2]};
  }

  void
  read_frequencies(const Value &value, Settings &settings)
  {
    std::string text = boost::to_lower_copy(value.text);
    std::replace_if(text.begin(), text.end(), boost::is_space(), ' ');
    const std::string word  = " to ";
    const std::size_t place = text.find(word);
    settings.sweeps         = place != std::string::npos;
    for (const Value &piece :
         settings.sweeps ?
           std::vector{value.with(value.text.substr(0, place)),
                       value.with(value.text.substr(place + word.size()))} :
           value.with(boost::replace_all_copy(value.text, ";", ",")).pieces())
      settings.frequencies.push_back(piece.not_negative());
    if (settings.sweeps && settings.frequencies[0] >= settings.frequencies[1])
      value.fail("a sweep must go from a lower frequency to a higher one");
  }
} // namespace ledg::internal
