#include "input/settings.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "input/entries.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Shape = MeshDescription::Shape;

    void
    check_mesh(const Settings &settings)
    {
      const MeshDescription &mesh = settings.mesh;
      if ((mesh.shape == Shape::disc || mesh.shape == Shape::annulus) && mesh.dim != 2)
        settings.fail("Mesh/Shape", "a disc or an annulus needs Dimension = 2");
      if (mesh.shape == Shape::annulus && mesh.inner_radius >= mesh.radius)
        settings.fail("Mesh/Inner radius", "must be less than Mesh/Radius");
      if (mesh.shape == Shape::file && mesh.file.empty())
        settings.fail("Mesh/File", "is needed for Shape = file");
      if (mesh.shape == Shape::file && !mesh.circles.empty() && mesh.dim != 2)
        settings.fail("Mesh/Circles", "needs Dimension = 2");
      for (unsigned int d = 0; mesh.shape == Shape::box && d < mesh.dim; ++d)
        if (mesh.box.upper[d] <= mesh.box.lower[d])
          settings.fail("Mesh/Upper corner",
                        "must lie above Mesh/Lower corner in every direction");
      if (mesh.shape != Shape::box && !settings.study_cells.empty())
        settings.fail("Convergence/Cells", "is for boxes. Use Convergence/Refinements.");
      if (settings.equation.model == Model::kirchhoff && mesh.dim != 2)
        settings.fail("Equation/Model",
                      "kirchhoff needs Dimension = 2. A beam is the biharmonic model "
                      "with Dimension = 1.");
    }

    void
    derive_from_exact_solution(Settings &settings)
    {
      auto &[u, v, w] = settings.exact;
      if (!u && (v || w))
        settings.fail("Exact solution/Displacement",
                      "is needed when the Velocity or the Laplacian is given");
      if (!u && settings.manufactured)
        settings.fail("Equation/Forcing",
                      "manufactured needs Exact solution/Displacement");
      if (!u)
        return;

      const unsigned int dim = settings.mesh.dim;
      if (!is_smooth_in_space(u->expression) && (settings.manufactured || !w))
        settings.warnings.push_back(u->place +
                                    ": it is differentiated piece by piece, which misses "
                                    "what its kinks and jumps add");
      if (!v)
        v = u->derived(derivative(u->expression, variables::t), "the velocity");
      if (!w)
        w = u->derived(laplacian(u->expression, dim), "the Laplacian");
      if (settings.manufactured)
        settings.equation.forcing =
          settings.equation.forcing_for(*u,
                                        settings.nonlinearity.expression,
                                        dim,
                                        settings.analysis == Settings::Analysis::statics);
    }
  } // namespace

  Settings::Settings(const Parameters &parameters)
  {
    for (const Entry &entry : entries())
      {
        const Value value(parameters, entry.name, constants, meanings[entry.name]);
        places[entry.name] = value.place;
        entry.read(value, *this);
        const std::vector<std::string> &more = meanings[entry.name].warnings;
        warnings.insert(warnings.end(), more.begin(), more.end());
        if (value.is_default(entry.default_text))
          defaults.insert(entry.name);
      }
    for (const Entry &entry : entries())
      if (entry.needs.holds != nullptr && !entry.needs.holds(*this) &&
          parameters.get(entry.name) != entry.default_text)
        warnings.push_back(places[entry.name] + " has no effect without " +
                           entry.needs.text);

    check_mesh(*this);
    equation.nonlinearity = make_nonlinearity(nonlinearity);
    derive_from_exact_solution(*this);
  }

  void
  Settings::fail(const std::string &entry, const std::string &reason) const
  {
    throw InputError(places.at(entry) + ": " + reason);
  }
} // namespace ledg::internal
