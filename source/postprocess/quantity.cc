#include "postprocess/quantity.h"

#include <map>

namespace ledg::internal
{
  Quantity
  quantity_of(const std::string &name)
  {
    static const std::map<std::string, Quantity> by_symbol{
      {"u", Quantity::motion},
      {"velocity", Quantity::motion},
      {"acceleration", Quantity::motion},
      {"w", Quantity::laplacian},
      {"M", Quantity::moment},
      {"Q", Quantity::shear_force},
      {"S", Quantity::bending_stress},
      {"N", Quantity::membrane_force},
      {"T", Quantity::membrane_stress},
      {"stress", Quantity::stress}};
    // A tensor's symbol is one letter, which the directions follow.
    const auto whole = by_symbol.find(name);
    return whole != by_symbol.end() ? whole->second : by_symbol.at(name.substr(0, 1));
  }
} // namespace ledg::internal
