#ifndef ledg_input_readers_h
#define ledg_input_readers_h

// The entries whose text has a structure of its own.

#include "input/settings.h"

namespace ledg::internal
{
  /// Reads Constants, like `a = 1, b = 2*a`.
  void
  read_constants(const Value &value, Settings &settings);

  /// Reads the name of a support, like `hinged`.
  Settings::Condition
  read_condition(const Value &value);

  /// Reads Boundary/Conditions, like `left: hinged, right: free`.
  void
  read_conditions(const Value &value, Settings &settings);

  /// Reads one number for all of @p n places, or one each.
  std::vector<double>
  read_numbers(const Value &value,
               unsigned int n,
               Settings    &settings,
               double (Value::*read)() const = &Value::number);

  /// Reads whole numbers from @p least to @p most.
  std::vector<unsigned int>
  read_list(const Value &value, unsigned int least, unsigned int most);

  /// Reads a formula of the coordinates and of the @p others.
  Formula
  read_field(const Value &value, const Settings &settings, Symbols others = {});

  /// Reads Equation/Tension: one formula, or three.
  void
  read_tension(const Value &value, Settings &settings);

  /// Reads Harmonic/Frequencies: a list, or a sweep like `10 to 200`.
  void
  read_frequencies(const Value &value, Settings &settings);

  /// Reads a formula of the coordinates and t. It is empty for blank text.
  std::optional<Formula>
  read_function(const Value &value, const Settings &settings);
} // namespace ledg::internal

#endif
