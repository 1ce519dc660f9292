#include "import/gmsh_options.h"

#include "import/vectors.h"

#include <cmath>
#include <iomanip>
#include <sstream>

namespace ledg::internal
{
  namespace
  {
    /// The growth of the cells' size with their distance from a flaw. It is steep, since
    /// each triangle becomes three cells of high degree.
    constexpr double growth = 0.8;

    /// Flaws of about one size share a field, which finds the nearest of their points.
    void
    write_fields(std::ostream &script, const GmshOptions &options)
    {
      std::map<long, std::set<Position>> by_size;
      for (const Flaw &flaw : options.flaws)
        for (const Position &point : flaw.points)
          by_size[std::lround(3 * std::log2(flaw.size))].insert(point - options.origin);

      script
        << "SetFactory(\"Built-in\"); Geometry.AutoCoherence = 0;\n"
           "ledg_fields[] = {};\n"
           "If (Exists(ledg_background))\n ledg_fields[] += {ledg_background};\nEndIf\n";
      for (const auto &[level, points] : by_size)
        {
          const double size  = std::exp2(static_cast<double>(level) / 3);
          const double reach = 1e9 * size;
          script << "ledg_first = newp; ledg_point = ledg_first;\n";
          for (const Position &point : points)
            script << "Point(ledg_point++) = {" << point[0] << " / Mesh.ScalingFactor, "
                   << point[1] << " / Mesh.ScalingFactor, " << point[2]
                   << " / Mesh.ScalingFactor};\n";
          script << "ledg_field = newf; Field[ledg_field] = Distance;\n"
                    "Field[ledg_field].PointsList = {ledg_first : ledg_point - 1};\n"
                    "ledg_field += 1; Field[ledg_field] = Threshold; ledg_fields[] += "
                    "{ledg_field};\n"
                    "Field[ledg_field].InField = ledg_field - 1;\n"
                 << "Field[ledg_field].DistMin = " << size / 3
                 << " / Mesh.ScalingFactor;\n"
                 << "Field[ledg_field].DistMax = " << reach << " / Mesh.ScalingFactor;\n"
                 << "Field[ledg_field].SizeMin = " << size << " / ledg_unit;\n"
                 << "Field[ledg_field].SizeMax = " << growth * reach << " / ledg_unit;\n";
        }
      script << "ledg_field = newf; Field[ledg_field] = Min;\n"
                "Field[ledg_field].FieldsList = {ledg_fields[]};\n"
                "Background Field = ledg_field;\n"
                "Mesh.MeshSizeMin = 0; Mesh.LcIntegrationPrecision = 1e-4;\n";
    }
  } // namespace

  std::string
  GmshOptions::script() const
  {
    std::ostringstream script;
    script << std::setprecision(17)
           << "General.Terminal = 1; General.Verbosity = 1; General.AbortOnError = 0;\n"
              "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 0; Mesh.SaveAll "
              "= 1;\n"
              "Mesh.SaveParametric = 0; Mesh.NbPartitions = 0;\n"
              "ledg_unit = Mesh.ScalingFactor * Mesh.MeshSizeFactor;\n";
    if (order)
      script << "Mesh.ElementOrder = " << *order << ";\n"
             << "Mesh.SecondOrderIncomplete = 1; Mesh.SecondOrderLinear = 0;\n"
                "Mesh.HighOrderOptimize = 0; Mesh.MaxNumThreads1D = 1; "
                "Mesh.MaxNumThreads2D = 1;\n";
    // The drawing may have meshed its curves already.
    if (largest_size || !flaws.empty() || is_plain)
      script << "Delete Meshes;\n";
    if (largest_size)
      script << "Mesh.MeshSizeMax = Min(Mesh.MeshSizeMax, " << *largest_size
             << " / ledg_unit);\n"
             << "Mesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);\n";
    if (is_plain)
      script
        << "Mesh.Algorithm = 6; Mesh.RecombineAll = 0; Mesh.RecombinationAlgorithm = 1;\n"
           "Mesh.SubdivisionAlgorithm = 0; Mesh.MeshOnlyVisible = 0; Mesh.MeshOnlyEmpty "
           "= 0;\n";
    if (is_graded)
      script << "Mesh.MeshSizeExtendFromBoundary = 0;\n";
    if (!flaws.empty())
      write_fields(script, *this);
    if (!surfaces.empty())
      script << "Mesh.MeshOnlyVisible = 1; Hide {:}\n";
    for (const long surface : surfaces)
      script << "Recursive Show { Surface{" << surface << "}; }\n";
    return script.str();
  }
} // namespace ledg::internal
