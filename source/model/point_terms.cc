#include "model/point_terms.h"

#include "base/arrays.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "model/support_motions.h"
#include "terms/damper.h"
#include "terms/point_forces.h"

namespace ledg::internal
{
  namespace
  {
    std::vector<PointItem>
    points_of(const std::string &entry, const Settings &settings, const Mesh &mesh)
    {
      return at_points(mesh, settings.attachments.point_items(entry));
    }

    std::vector<double>
    sizes_of(const std::vector<PointItem> &items)
    {
      std::vector<double> sizes;
      sizes.reserve(items.size());
      for (const PointItem &item : items)
        sizes.push_back(item.value.expression.value());
      return sizes;
    }

    /// For their reactions: the mesh file's name, or one like "spring_0".
    std::vector<std::string>
    names_of(const std::vector<PointItem> &items, const std::string &kind)
    {
      std::vector<std::string> names;
      names.reserve(items.size());
      for (const PointItem &item : items)
        names.push_back(item.name.empty() ? concat(kind, '_', names.size()) : item.name);
      return names;
    }

    /// A spring that is much stiffer than a support would only turn u there, and so its
    /// force, into round-off.
    std::vector<PointItem>
    limited_springs(const Settings &settings, const Structure &structure)
    {
      constexpr double       most_supports = 10;
      std::vector<PointItem> springs =
        points_of("Points/Springs", settings, structure.space.mesh);
      const std::vector<double> rigid =
        support_stiffnesses(*structure.dynamics.bending, structure.locate(springs));
      for (std::size_t p = 0; p < springs.size(); ++p)
        {
          Expression &stiffness = springs[p].value.expression;
          stiffness             = std::min(stiffness.value(), most_supports * rigid[p]);
        }
      return springs;
    }

    /// The manufactured solution at a point, or else 0.
    Expression
    exact_at(const Settings &settings, const PointItem &item)
    {
      if (!settings.manufactured)
        return 0.;
      const Expression u =
        at_place(settings.exact[field::u]->expression, positions_of({item})[0], 0);
      return settings.is_transient() ? u : at_start(u);
    }

    /// k (u + β v), c v and m v_t of the manufactured solution.
    std::vector<PointItem>
    manufactured_forces(const Settings &settings, const Structure &structure)
    {
      const Mesh            &mesh = structure.space.mesh;
      const std::array       lists{limited_springs(settings, structure),
                             points_of("Points/Dampers", settings, mesh),
                             points_of("Points/Masses", settings, mesh)};
      std::vector<PointItem> forces;
      for (std::size_t order = 0; order < lists.size(); ++order)
        {
          // A point outside the mesh is the fault of its own entry.
          structure.locate(lists[order]);
          for (PointItem item : lists[order])
            {
              const Expression u = exact_at(settings, item);
              const Expression v = derivative(u, variables::t);
              const std::array motions{u + stiffness_damping_of_supports(settings) * v,
                                       v,
                                       derivative(v, variables::t)};
              item.value.expression = item.value.expression * motions[order];
              forces.push_back(item);
            }
        }
      return forces;
    }
  } // namespace

  void
  add_point_forces(const Settings &settings, Structure &structure)
  {
    const Space           &space  = structure.space;
    Loads                 &loads  = structure.dynamics.terms.loads;
    std::vector<PointItem> forces = at_points(space.mesh, settings.attachments.forces);
    if (settings.manufactured)
      for (const PointItem &force : manufactured_forces(settings, structure))
        forces.push_back(force);

    std::vector<PointItem>  fixed;
    std::vector<Expression> sizes;
    for (const PointItem &force : forces)
      if (settings.duration() > 0 && force.moves())
        loads.push_back(
          make_moving_force(space, force, structure.left_share(), settings.end_time));
      else if (!force.value.expression.is(0))
        {
          fixed.push_back(force);
          sizes.push_back(force.value.expression);
        }
    if (fixed.empty())
      return;

    const auto load =
      std::make_shared<ShapeLoad>(space, Formula{0., "a force", fixed[0].value.place});
    add_shapes_of_forces(structure.locate(fixed), sizes, *load);
    loads.push_back(load);
  }

  void
  add_point_springs(const Settings &settings, Structure &structure)
  {
    const std::vector<PointItem> springs = limited_springs(settings, structure);
    if (springs.empty())
      return;
    structure.point_springs = std::make_shared<PointSprings>(
      structure.locate(springs), sizes_of(springs), names_of(springs, "spring"));
    structure.add_mount(structure.point_springs);
  }

  void
  add_point_dampers(const Settings &settings, Structure &structure)
  {
    const std::vector<PointItem> dampers =
      points_of("Points/Dampers", settings, structure.space.mesh);
    if (!dampers.empty())
      structure.add_mount(make_damper(std::make_shared<PointSprings>(
        structure.locate(dampers), sizes_of(dampers), names_of(dampers, "damper"))));
  }

  void
  add_point_supports(const Settings &settings, Structure &structure)
  {
    const std::vector<PointItem> supports =
      at_points(structure.space.mesh, settings.attachments.supports);
    if (supports.empty())
      return;

    std::vector<Expression> motions;
    motions.reserve(supports.size());
    for (const PointItem &item : supports)
      {
        const Expression &given = item.value.expression;
        motions.push_back(exact_at(settings, item) +
                          (settings.is_transient() ? given : at_start(given)));
      }
    const bool have_mass = settings.steps_on_mesh();
    structure.point_supports =
      std::make_shared<PointSupports>(*structure.dynamics.bending,
                                      structure.locate(supports),
                                      names_of(supports, "support"),
                                      motions,
                                      supports[0].value,
                                      have_mass,
                                      stiffness_damping_of_supports(settings));

    structure.add_mount(structure.point_supports->springs);
    if (!structure.point_supports->parts().empty())
      structure.dynamics.terms.loads.push_back(structure.point_supports);
  }

  void
  add_inertia(const Settings &settings, Structure &structure)
  {
    const Space           &space  = structure.space;
    std::vector<PointItem> points = points_of("Points/Masses", settings, space.mesh);
    std::vector<double>    masses = sizes_of(points);
    if (structure.point_supports && settings.steps_on_mesh())
      {
        const std::vector<PointItem> supports =
          at_points(space.mesh, settings.attachments.supports);
        const std::vector<double> &more = structure.point_supports->masses;
        points.insert(points.end(), supports.begin(), supports.end());
        masses.insert(masses.end(), more.begin(), more.end());
      }
    if (points.empty() && settings.equation.material.density.expression.is_constant())
      return;

    scale(1 / structure.dynamics.equation.density, masses.size(), masses.data());
    structure.dynamics.terms.inertia = std::make_shared<Inertia>(
      space, std::move(structure.material.density), structure.locate(points), masses);
  }
} // namespace ledg::internal
