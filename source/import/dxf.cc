#include "import/dxf.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/programs.h"
#include "import/units.h"

#include <ledg/base/errors.h>

#include <nlohmann/json.hpp>

namespace ledg::internal
{
  namespace
  {
    using Json = nlohmann::json;

    /// Like "2 DIMENSION, 1 TEXT".
    std::string
    counts_text(const Json &counts)
    {
      std::vector<std::string> texts;
      for (const auto &count : counts.items())
        texts.push_back(concat(count.value().get<int>(), ' ', count.key()));
      return join(texts);
    }

    Sketch
    sketch_of(const Json &curves, const std::set<std::string> &used_names)
    {
      Sketch                     sketch;
      std::map<std::string, int> layers;
      for (const Json &curve : curves)
        {
          const std::string name = curve.at("layer");
          const int         layer =
            layers.try_emplace(canonical(name), -1 - static_cast<int>(layers.size()))
              .first->second;
          const int number          = static_cast<int>(sketch.curves.size()) + 1;
          sketch.group_names[layer] = name;
          sketch.curves.push_back({curve.at("pieces"), {layer, number}});
          // The lowest group gives the name in the results, and that is to be the number
          // if the run uses it.
          if (used_names.count(std::to_string(number)) > 0)
            {
              const int lowest = -static_cast<int>(curves.size()) - number;
              sketch.curves.back().groups.insert(lowest);
              sketch.group_names[lowest] = std::to_string(number);
            }
        }
      return sketch;
    }

    Axes
    turn_into_plane(Sketch &sketch)
    {
      std::vector<Position> points;
      for (const Sketch::Curve &curve : sketch.curves)
        for (const Sketch::Piece &piece : curve.pieces)
          points.insert(points.end(), piece.begin(), piece.end());
      const std::optional<Axes> axes = axes_of(points, 2);
      if (!axes)
        throw InputError(
          "its curves do not lie in one plane. Export the outline of one face.");
      for (Sketch::Curve &curve : sketch.curves)
        for (Sketch::Piece &piece : curve.pieces)
          for (Position &point : piece)
            point = {{(*axes)(point)[0], (*axes)(point)[1], 0}};
      return *axes;
    }
  } // namespace

  CoarseMesh
  mesh_dxf(const ImportTask &task)
  {
    if (task.dim != 2)
      throw InputError("a DXF drawing gives a plate, and needs Dimension = 2.");
    const Json drawing = Json::parse(run_ezdxf(task.source.path, task.communicator));
    const std::string annotations = counts_text(drawing.at("annotations"));
    const std::string omitted     = counts_text(drawing.at("omitted"));
    Sketch            sketch      = sketch_of(drawing.at("curves"), task.source.names);
    if (sketch.curves.empty())
      throw InputError(
        concat("its model space has no lines, arcs, polylines, ellipses or splines",
               annotations.empty() && omitted.empty() ? "" : ", only ",
               omitted,
               annotations.empty() || omitted.empty() ? "" : ", ",
               annotations,
               '.'));

    const Axes axes = turn_into_plane(sketch);
    CoarseMesh mesh = mesh_sketch(sketch, task);
    if (!axes.directions.empty())
      mesh.warnings.push_back(axes.text());
    if (const std::string unit = dxf_unit_text(drawing.at("unit"), task.source.scale);
        !unit.empty())
      mesh.notes.push_back(unit);
    if (!annotations.empty())
      mesh.notes.push_back(": its annotations are left out: " + annotations + '.');
    if (!omitted.empty())
      mesh.warnings.push_back(": these are not taken as part of its outline: " + omitted +
                              '.');
    return mesh;
  }
} // namespace ledg::internal
