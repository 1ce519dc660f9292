#include "import/units.h"

#include "base/text.h"
#include "import/deck_text.h"

#include <boost/algorithm/string/erase.hpp>

#include <array>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    struct Unit
    {
      const char *name;
      double      metres;
      int         in_dxf;
      /// What its name starts with.
      const char *in_step;
    };

    constexpr std::array<Unit, 6> units{{{"inches", 0.0254, 1, "INCH"},
                                         {"feet", 0.3048, 2, "FOOT"},
                                         {"millimetres", 1e-3, 4, "MILLI"},
                                         {"centimetres", 1e-2, 5, "CENTI"},
                                         {"micrometres", 1e-6, 13, "MICRO"},
                                         {"metres", 1, 6, "MET"}}};

    /// The name of the unit of length in a STEP file's first geometric context. The file
    /// may define others, as for densities.
    std::string
    length_unit_in(const std::string &text)
    {
      const std::string plain = boost::erase_all_copy(keyword_form(text), "\n");
      const auto        between =
        [](const std::string &all, const std::string &start, const char end) {
          const std::size_t from = std::min(all.find(start), all.size());
          return all.substr(from, all.find(end, from + start.size()) - from)
            .erase(0, start.size());
        };
      for (const std::string &id :
           split(between(plain, "GLOBAL_UNIT_ASSIGNED_CONTEXT((", ')'), ','))
        if (const std::string unit = between(plain, id + "=(", ';');
            unit.find("LENGTH_UNIT") != std::string::npos)
          {
            const std::string name = between(unit, "CONVERSION_BASED_UNIT('", '\'');
            return name.empty() ? between(between(unit, "SI_UNIT(", ')'), ".", '.') :
                                  name;
          }
      return "";
    }

    /// For numbers in a unit of so many @p metres.
    std::string
    after_scaling(const double metres, const double scale)
    {
      if (scale == 1)
        return metres == 1 ? "" : concat(" Mesh/Scale = ", metres, " would give metres.");
      for (const Unit &unit : units)
        if (std::abs(metres / scale / unit.metres - 1) < 1e-4)
          return concat(" Mesh/Scale makes them ", unit.name, '.');
      return concat(" Mesh/Scale multiplies them by ", scale, '.');
    }
  } // namespace

  std::string
  step_unit_text(const std::string &text, const double scale)
  {
    const std::string name = length_unit_in(text);
    for (const Unit &unit : units)
      if (name.rfind(unit.in_step, 0) == 0)
        return concat(" is in ",
                      unit.name,
                      unit.metres == 1e-3 ? "." : ", and is read in millimetres.",
                      after_scaling(1e-3, scale));
    return " is read in millimetres." + after_scaling(1e-3, scale);
  }

  std::string
  dxf_unit_text(const int code, const double scale)
  {
    for (const Unit &unit : units)
      if (unit.in_dxf == code)
        return concat(
          " says that it is in ", unit.name, '.', after_scaling(unit.metres, scale));
    return "";
  }
} // namespace ledg::internal
