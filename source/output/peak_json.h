#ifndef ledg_output_peak_json_h
#define ledg_output_peak_json_h

#include <ledg/output/result.h>

#include <nlohmann/json.hpp>

/// A Peak as summaries and checkpoints hold it.
template <>
struct nlohmann::adl_serializer<ledg::Peak>
{
  /// Writes a @p peak.
  template <typename Json>
  static void
  to_json(Json &json, const ledg::Peak &peak)
  {
    json = {{"value", peak.value}, {"position", peak.position}};
    if (peak.time)
      json["time"] = *peak.time;
    if (peak.hertz)
      json["hertz"] = *peak.hertz;
  }

  /// Reads a checkpoint's @p peak, which has no frequency.
  template <typename Json>
  static void
  from_json(const Json &json, ledg::Peak &peak)
  {
    json.at("value").get_to(peak.value);
    json.at("position").get_to(peak.position);
    if (json.contains("time"))
      peak.time = json.at("time").template get<double>();
  }
};

#endif
