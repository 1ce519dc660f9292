#ifndef ledg_input_readers_h
#define ledg_input_readers_h

// The entries whose text has a structure of its own.

#include "input/settings.h"

namespace ledg::internal
{
  void
  read_constants(const Value &value, Settings &settings);

  Settings::Condition
  read_condition(const Value &value);

  void
  read_conditions(const Value &value, Settings &settings);

  /// One number for all of @p n places, or one each.
  std::vector<double>
  read_numbers(const Value &value,
               unsigned int n,
               Settings    &settings,
               double (Value::*read)() const = &Value::number);

  std::vector<unsigned int>
  read_list(const Value &value, unsigned int least, unsigned int most);

  /// A formula of the coordinates and of the @p others.
  Formula
  read_field(const Value &value, const Settings &settings, Symbols others = {});

  void
  read_tension(const Value &value, Settings &settings);

  void
  read_frequencies(const Value &value, Settings &settings);

  /// A formula of the coordinates and t. Empty for blank text.
  std::optional<Formula>
  read_function(const Value &value, const Settings &settings);
} // namespace ledg::internal

#endif
