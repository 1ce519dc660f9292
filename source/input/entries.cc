#include "input/entries.h"

#include "base/text.h"
#include "base/work.h"
#include "input/lists.h"
#include "input/material.h"
#include "input/readers.h"
#include "space/sizes.h"
#include "stepping/method.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    using Shape    = MeshDescription::Shape;
    using Analysis = Settings::Analysis;
    using Needs    = Entry::Requirement;
    using V        = const Value &;
    using S        = Settings &;

    /// Time/Tolerance = auto. The stages' errors add up over as many as a million steps,
    /// and a conserving run must keep its energy to round-off.
    double
    stage_tolerance(const Settings &settings)
    {
      constexpr double most_steps = 1e6;
      constexpr double round_off  = 1e-14;
      constexpr double loosest    = 1e-10;
      if (settings.method == "conserving")
        return round_off;
      return std::clamp(settings.time_accuracy / most_steps, round_off, loosest);
    }

    // clang-format off
    constexpr Needs kirchhoff{"Model = kirchhoff", [](const Settings &s) { return s.equation.model == Model::kirchhoff || has_material(s); }};
    constexpr Needs box{"Shape = box", [](const Settings &s) { return s.mesh.shape == Shape::box; }};
    constexpr Needs round{"Shape = disc or annulus", [](const Settings &s) { return s.mesh.shape == Shape::disc || s.mesh.shape == Shape::annulus; }};
    constexpr Needs annulus{"Shape = annulus", [](const Settings &s) { return s.mesh.shape == Shape::annulus; }};
    constexpr Needs file{"Shape = file", [](const Settings &s) { return s.mesh.shape == Shape::file; }};
    constexpr Needs custom{"Flux = custom", [](const Settings &s) { return s.flux == "custom"; }};
    constexpr Needs sommerfeld{"Flux = sommerfeld", [](const Settings &s) { return s.flux == "sommerfeld"; }};
    constexpr Needs transient{"Analysis = transient", [](const Settings &s) { return s.is_transient(); }};
    constexpr Needs beam{"Dimension = 1", [](const Settings &s) { return s.mesh.dim == 1 && has_material(s); }};
    constexpr Needs in_plane{"Model = von karman, a Traction, or a Material under loads", [](const Settings &s) {
      return s.equation.is_von_karman || !s.attachments.tractions.empty() || (has_material(s) && s.has_loads()); }};
    constexpr Needs grain{"Material/Shear modulus", [](const Settings &s) { return s.material_entries.shear_modulus.has_value(); }};
    constexpr Needs in_motion{"Analysis = transient or harmonic", [](const Settings &s) {
      return s.is_transient() || s.analysis == Analysis::harmonic; }};
    constexpr Needs harmonic{"Analysis = harmonic", [](const Settings &s) {
      return s.analysis == Analysis::harmonic; }};
    constexpr Needs in_modes{"Method = modal, or Analysis = harmonic", [](const Settings &s) {
      return s.is_modal || s.analysis == Analysis::harmonic; }};
    constexpr Needs inertia{"Analysis = transient, modes or harmonic", [](const Settings &s) {
      return s.has_inertia(); }};
    // A transient run with an Accuracy needs no Count, but may have one without a warning.
    constexpr Needs counted{"Analysis = modes or buckling, or Method = modal", [](const Settings &s) {
      return s.counts_modes() || (s.is_transient() && s.accuracy); }};
    constexpr Needs nonlinear{"Analysis = modes, and von karman or a Nonlinearity", [](const Settings &s) {
      return s.analysis == Analysis::statics ||
             (s.analysis == Analysis::modes &&
              (s.equation.is_von_karman || s.equation.nonlinearity || !s.nonlinearity.expression.is(0))); }};
    constexpr Needs measured{"Analysis = transient or static", [](const Settings &s) {
      return s.is_transient() || s.analysis == Analysis::statics ||
             (s.manufactured && s.has_loads()); }};
    constexpr Needs initial_mode{"Analysis = transient, and a Mode", [](const Settings &s) {
      return s.is_transient() && s.initial_mode > 0; }};
    constexpr Needs chosen_step{"Step = auto, or steps that are not explicit", [](const Settings &s) {
      return s.is_transient() && (!s.step || !Method(s.method).is_explicit()); }};
    constexpr Needs implicit{"implicit steps", [](const Settings &s) {
      return s.steps_on_mesh() &&
             (!Method(s.method).is_explicit() || (s.is_auto("Time/Method") && s.has_auto_mesh())); }};
    // With these entries, the Method defaults to implicit, whatever the analysis.
    constexpr Needs stepped{"Analysis = transient", [](const Settings &s) {
      return s.is_transient() ||
             (s.method == "implicit" && (s.accuracy || s.equation.stiffness_damping > 0)); }};

    // One file may serve several analyses with these.
    constexpr Needs loaded{"", [](const Settings &s) { return s.has_loads(); }, true};
    constexpr Needs has_mass{"", inertia.holds, true};
    constexpr Needs sampled{"", transient.holds, true};
    constexpr Needs probed{"", [](const Settings &s) {
      return s.analysis != Analysis::modes && s.analysis != Analysis::buckling; }, true};
    constexpr Needs stretched{"", [](const Settings &s) { return !s.equation.is_von_karman || s.has_loads(); }, true};
    // A beam along the grain feels it only in the check of the model.
    constexpr Needs sheared{"", [](const Settings &s) {
      return s.mesh.dim == 2 || !s.material_entries.grain_angle.expression.is(0); }, true};
    // clang-format on

    std::optional<Formula>
    optional_field(const Value &value, const Settings &settings)
    {
      return value.text.empty() ? std::nullopt :
                                  std::optional(read_field(value, settings));
    }

    template <typename Array>
    void
    assign(Array &array, const std::vector<double> &numbers)
    {
      std::copy(numbers.begin(), numbers.end(), array.begin());
    }

    std::string
    chosen(const Value &value, const std::vector<std::string> &choices)
    {
      return choices[value.choice(choices)];
    }

    std::string
    other_methods()
    {
      const std::vector<std::string> names = Method::names();
      return join({names.begin() + 3, names.end()});
    }
  } // namespace

  const std::vector<Entry> &
  entries()
  {
    // clang-format off
    static const std::vector<Entry> table = {
      {"Constants", "",
       "Names for numbers, like `a = 1, b = 2*pi*a`. Every formula and number may use them.",
       read_constants},
      {"Dimension", "2",
       "1 for a beam, 2 for a plate, or 3.",
       [](V v, S s) { s.mesh.dim = v.whole(1, 3); }},
      {"Analysis", "transient",
       "transient: the motion in time. modes: natural frequencies and shapes, without "
       "damping. static: the equilibrium under the loads at t = 0. buckling: the factors on "
       "the tension and tractions at which the plate buckles. harmonic: the steady response to "
       "vibrating loads.",
       [](V v, S s) { s.analysis = v.choice_of<Analysis>({"transient", "modes", "static", "buckling", "harmonic"}); }},

      {"Equation/Model", "auto",
       "biharmonic: the paper's equation, in any dimension. kirchhoff: a plate with "
       "Poisson's ratio, which free edges and curved hinged edges need. von karman: a "
       "plate or beam that also stretches as it bends; it needs a Material. auto is kirchhoff "
       "for a plate with a Material, and else biharmonic.",
       [](V v, S s) {
         const std::size_t i = v.choice({"biharmonic", "kirchhoff", "auto", "von karman", "von kármán"});
         s.equation.is_von_karman = i > 2;
         if (i != 2)
           s.model = i == 1 || (i > 2 && s.mesh.dim == 2) ? Model::kirchhoff : Model::biharmonic;
       }, stretched},
      {"Equation/Density", "1",
       "ρ: the mass per length of a beam, or per area of a plate. Like the next four, it may "
       "be a formula in x, y and z.",
       [](V v, S s) { s.equation.material.density = read_field(v, s); }, has_mass},
      {"Equation/Bending stiffness", "1",
       "D: E I for a beam, and E h³ / (12 (1 - ν²)) for a plate of thickness h.",
       [](V v, S s) { s.equation.material.stiffness = read_field(v, s); }},
      {"Equation/Poisson ratio", "0.3",
       "ν, above -1 and at most 0.5; or ν₁₂ of an orthotropic Material. It may also be set as "
       "Material/Poisson ratio.",
       [](V v, S s) { s.material_entries.poisson_ratio = read_field(v, s); }, kirchhoff},
      {"Equation/Foundation stiffness", "1",
       "k. The default gives the paper's equation; a plate in the open has 0. With a "
       "Material, the default is 0.",
       [](V v, S s) { s.equation.material.foundation = read_field(v, s); }},
      {"Equation/Damping", "0",
       "μ. Rayleigh's α gives μ = α ρ.",
       [](V v, S s) { s.equation.material.damping = read_field(v, s); }, in_motion},
      {"Equation/Stiffness damping", "0",
       "Rayleigh's β: a damping of β times the stiffness of bending, tension, foundation and "
       "springs. With it, Time/Method defaults to implicit.",
       [](V v, S s) { s.equation.stiffness_damping = v.not_negative(); }, in_motion},
      {"Equation/Tension", "0",
       "The force in the plane, per length: N, or `Nxx, Nyy, Nxy`; for a beam, its axial force. "
       "Negative values compress. They may be formulas in x and y.",
       read_tension},
      {"Equation/Nonlinearity", "0",
       "f: a formula in u, x, y and z. It must be finite at u = 0.",
       [](V v, S s) {
         if (!v.text.empty())
           s.nonlinearity = read_field(v, s, {{"u", Expression::variable(variables::u)}});
       }},
      {"Equation/Forcing", "0",
       "g: a formula in x, y, z and t. Or manufactured: derived from the exact solution.",
       [](V v, S s) {
         s.manufactured = v.is("manufactured");
         if (!s.manufactured)
           s.equation.forcing = read_function(v, s).value_or(Formula());
       }, loaded},

      {"Material/Thickness", "",
       "This section takes the place of Density and Bending stiffness. All its entries may be "
       "formulas in x and y, and `in(name)` is 1 in a mesh file's region of that name. "
       "If the Mesh/File is a solid, its thickness is the default.",
       [](V v, S s) { s.material_entries.thickness = optional_field(v, s); }},
      {"Material/Mass density", "",
       "Per volume.",
       [](V v, S s) { s.material_entries.density = optional_field(v, s); }, has_mass},
      {"Material/Young modulus", "",
       "E; or `E1, E2`, along and across the grain.",
       [](V v, S s) {
         for (const Value &piece : v.pieces())
           s.material_entries.young_moduli.push_back(read_field(piece, s));
         if (s.material_entries.young_moduli.size() > 2)
           v.fail(concat("needs one value, or two", decimal_hint));
       }},
      {"Material/Shear modulus", "",
       "G₁₂. It makes the material orthotropic, and stands for G₁₃ in the check of the model.",
       [](V v, S s) { s.material_entries.shear_modulus = optional_field(v, s); }, sheared},
      {"Material/Grain angle", "0",
       "In degrees, from x towards y.",
       [](V v, S s) { s.material_entries.grain_angle = read_field(v, s); }, grain},
      {"Material/Width", "1",
       "Of a beam's rectangular section.",
       [](V v, S s) { s.material_entries.width = read_field(v, s); }, beam},

      {"Mesh/Shape", "box",
       "box, disc, annulus or file. Round shapes have curved cells, and their centre at the "
       "origin.",
       [](V v, S s) { s.mesh.shape = v.choice_of<Shape>({"box", "disc", "annulus", "file"}); }},
      {"Mesh/Lower corner", "0",
       "One value for all directions, or one each.",
       [](V v, S s) { assign(s.mesh.box.lower, read_numbers(v, s.mesh.dim, s)); }, box},
      {"Mesh/Upper corner", "1",
       "One value for all directions, or one each.",
       [](V v, S s) { assign(s.mesh.box.upper, read_numbers(v, s.mesh.dim, s)); }, box},
      {"Mesh/Cells", "auto",
       "One value for all directions, or one each. auto is 8, unless Discretization/Accuracy "
       "chooses the mesh.",
       [](V v, S s) {
         for (unsigned int d = 0; d < s.mesh.dim; ++d)
           s.mesh.box.cells[d] = v.one_or(s.mesh.dim)[d].whole(1);
       }, box, "8"},
      {"Mesh/Radius", "1",
       "The outer radius. A disc starts from 5 cells.",
       [](V v, S s) { s.mesh.radius = v.positive(); }, round},
      {"Mesh/Inner radius", "0.5",
       "The hole's radius.",
       [](V v, S s) { s.mesh.inner_radius = v.positive(); }, annulus},
      {"Mesh/File", "",
       "A drawing (.geo, STEP, BREP or DXF), the solid of a flat plate, or a mesh in one of many "
       "formats. The path is relative to the parameter file.",
       [](V v, S s) { s.mesh.file.path = v.text.empty() ? "" : v.file(); }, file},
      {"Mesh/Scale", "1",
       "It multiplies the file's lengths: 1e-3 turns millimetres into metres. All other entries "
       "are in the scaled unit.",
       [](V v, S s) { s.mesh.file.scale = v.positive(); }, file},
      {"Mesh/Cell size", "",
       "The largest in a drawing, after scaling. Without it, Gmsh takes about a tenth of the "
       "drawing.",
       [](V v, S s) {
         if (!v.text.empty())
           s.mesh.file.cell_size = v.positive();
       }, file},
      {"Mesh/Circles", "",
       "The edges of a first-order mesh that are circles or arcs, like `hole, rim`. Their cells become curved.",
       [](V v, S s) {
         for (const Value &edge : v.pieces())
           s.mesh.circles.push_back(edge.word());
       }, file},
      {"Mesh/Refinements", "auto",
       "How often each cell is halved in every direction. auto is 0, unless "
       "Discretization/Accuracy chooses the mesh.",
       [](V v, S s) { s.mesh.refinements = v.whole(0, 100); }, {}, "0"},

      {"Boundary/Default", "clamped",
       "For edges that Conditions does not name: clamped, hinged (or simply supported, or "
       "pinned), guided (or sliding), free, or periodic.",
       [](V v, S s) { s.default_condition = read_condition(v); }},
      {"Boundary/Conditions", "",
       "Like `left: hinged, right: free`. A box has left and right (x), bottom and top (y), "
       "and back and front (z). Round shapes have outer and inner. A mesh file has the names "
       "and numbers of its groups, sets or layers, and these may be interior lines. Any plate has "
       "`outer` and `holes`. `all` means every other edge.",
       read_conditions},
      {"Boundary/Dissipation", "0",
       "The size of the paper's ν₁ and ν₂. Each gets the sign that removes energy. An edge that "
       "springs, points, moving forces or membrane forces may load goes without.",
       [](V v, S s) { s.dissipation = v.not_negative(); }, transient},
      {"Boundary/Springs", "",
       "Per length, like `left: 100; right: 50`, on edges and lines that leave u free. In these "
       "lists, `all` means every other edge to which the entry applies.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::resists_displacement); }},
      {"Boundary/Rotational springs", "",
       "Per length, on edges and lines that leave the slope free.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::resists_slope); }},
      {"Boundary/Displacement", "",
       "Of clamped and hinged edges and lines, like `left: 0.001*(1 - cos(50*t))`. Like the next "
       "three, it is a formula in x, y, z and t.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::displacement); }, loaded},
      {"Boundary/Slope", "",
       "Of clamped and guided edges, along the outward normal.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::slope); }, loaded},
      {"Boundary/Moment", "",
       "Mnn on hinged and free edges, per length, with the sign of the output's moments.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::moment); }, loaded},
      {"Boundary/Shear force", "",
       "On free and guided edges and lines, per length, positive along u.",
       [](V v, S s) { read_edge_list(v, s, EdgeAction::shear_force); }, loaded},
      {"Boundary/Held in plane", "",
       "The edges and lines that cannot move in the plane, like `left, right`. The others are "
       "loose. A linear run uses them only to estimate the stretching that it leaves out.",
       [](V v, S s) {
         for (const Value &edge : v.pieces())
           s.attachments.held_in_plane.push_back({edge.word(), {}});
       }, in_plane},
      {"Boundary/Traction", "",
       "Forces in the plane, per length, like `right: -1, 0; left: 1, 0`. The membrane forces "
       "that they cause add to the Tension.",
       [](V v, S s) { s.attachments.tractions = read_edge_items(v, s, false, s.mesh.dim); }},

      {"Points/Forces", "",
       "Like `0.5, 0.5: 10*sin(t); 0.1 + 2*t, 0.3: -5`. A point is its coordinates, or a mesh "
       "file's name for some. A force that moves acts while it is on the mesh.",
       [](V v, S s) { s.attachments.forces = read_points(v, s, PointValue::force); }, loaded},
      {"Points/Masses", "",
       "Like `0.3, 0.4: 0.01`.",
       [](V v, S s) { read_point_list(v, s, {"mass", "a point mass", false}); }, inertia},
      {"Points/Springs", "",
       "Their stiffnesses, likewise.",
       [](V v, S s) { read_point_list(v, s, {"spring", "a spring", true}); }},
      {"Points/Dampers", "",
       "Their forces per velocity, likewise.",
       [](V v, S s) { read_point_list(v, s, {"damper", "a damper", false}); }, in_motion},
      {"Points/Supports", "",
       "Like `0, 0; 1, 0`. One that moves has its displacement after a colon, as a formula in t.",
       [](V v, S s) { s.attachments.supports = read_points(v, s, PointValue::motion); }},

      {"Discretization/Degree", "auto",
       "The polynomial degree q, from 1 to 8. auto is 3, unless Accuracy chooses it.",
       [](V v, S s) { s.degree = v.whole(1, max_degree); }, {}, "3"},
      {"Discretization/Accuracy", "auto",
       "auto states each result's error, from a second solve; and if the cells, the degree and "
       "the step are all left to ledg, it chooses them for three digits. A number refines the "
       "mesh until it is met, and the degree too unless that is given; a transient run then "
       "defaults to implicit steps. none does neither.",
       [](V v, S s) {
         const bool none = v.is("none");
         s.estimates_error = !none;
         if (!none && !v.is("auto") && !(s.accuracy.emplace(v.positive()) < 1))
           v.fail("must be less than 1");
       }},
      {"Discretization/Work limit", "auto",
       "About how many seconds the refinement may take, and the check. They are counted from "
       "the work and not timed, so that results repeat. auto is 4, or for the check three times "
       "the run. With a number in Accuracy, it is 150 or more, and the check has no limit.",
       [](V v, S s) {
         if (!v.is("auto"))
           s.work_limit = v.positive() * work_per_second;
       }},
      {"Discretization/Flux", "alternating",
       "alternating or central, which keep the energy; sommerfeld, which damps what the mesh "
       "cannot resolve; or custom.",
       [](V v, S s) { s.flux = chosen(v, {"alternating", "central", "sommerfeld", "custom"}); }},
      {"Discretization/Alpha", "1, 1",
       "The paper's α₁ and α₂.",
       [](V v, S s) { assign(s.alpha, read_numbers(v, 2, s)); }, custom},
      {"Discretization/Beta", "0, 0",
       "The paper's β₁ and β₂.",
       [](V v, S s) { assign(s.beta, read_numbers(v, 2, s, &Value::not_negative)); }, custom},
      {"Discretization/Tau", "0, 0",
       "The paper's τ₁ and τ₂.",
       [](V v, S s) { assign(s.tau, read_numbers(v, 2, s, &Value::not_negative)); }, custom},
      {"Discretization/Xi", "1, 1",
       "The paper's ξ₁ and ξ₂. They are lengths.",
       [](V v, S s) { assign(s.xi, read_numbers(v, 2, s, &Value::positive)); }, sommerfeld},
      {"Discretization/Stabilization", "auto",
       "Where springs hold the cells together: none (the paper), edges, or all faces. auto is "
       "none for a transient run on a periodic box, edges for q ≤ 2 on other boxes, and else "
       "all.",
       [](V v, S s) {
         if (const std::size_t i = v.choice({"none", "edges", "all", "auto"}); i < 3)
           s.stabilization = static_cast<Stabilization>(i);
       }},
      {"Discretization/Initial projection", "l2",
       "l2; gauss, which interpolates at the Gauss points; or radau, on boxes.",
       [](V v, S s) { s.projection = v.choice_of<Settings::Projection>({"l2", "gauss", "radau"}); }, transient},
      {"Discretization/Quadrature points", "auto",
       "Per direction, for f and g; from q + 1 to 32. auto is q + 2, or q + 1 for a linear f. "
       "What is integrated only once gets at least q + 4.",
       [](V v, S s) {
         if (!v.is("auto"))
           s.quadrature_points = v.whole(s.degree + 1, 32);
       }},
      {"Discretization/Operator", "auto",
       "auto takes the fast path for biharmonic motion on boxes. general always takes "
       "MatrixFree. The results agree to round-off.",
       [](V v, S s) { s.allows_box_path = v.choice({"auto", "general"}) == 0; }},

      {"Initial conditions/Displacement", "",
       "u at t = 0. If empty, it comes from the exact solution, or else is 0.",
       [](V v, S s) { s.initial[field::u] = read_function(v, s); }, transient},
      {"Initial conditions/Velocity", "",
       "The velocity at t = 0, likewise.",
       [](V v, S s) { s.initial[field::v] = read_function(v, s); }, transient},
      {"Initial conditions/Laplacian", "",
       "Δu at t = 0. If empty, it is derived from the displacement. Any other acts as a "
       "built-in stress.",
       [](V v, S s) { s.initial[field::w] = read_function(v, s); }, transient},
      {"Initial conditions/Mode", "0",
       "Adds this natural mode to the displacement. 1 is the lowest, and 0 is none.",
       [](V v, S s) { s.initial_mode = v.whole(0); }, transient},
      {"Initial conditions/Mode amplitude", "1",
       "That mode's largest displacement.",
       [](V v, S s) { s.mode_amplitude = v.number(); }, initial_mode},

      {"Exact solution/Displacement", "",
       "A formula in x, y, z and t. It turns on the error norms.",
       [](V v, S s) { s.exact[field::u] = read_function(v, s); }, measured},
      {"Exact solution/Velocity", "",
       "If empty, it is derived from the displacement.",
       [](V v, S s) { s.exact[field::v] = read_function(v, s); }, measured},
      {"Exact solution/Laplacian", "",
       "If empty, it is derived from the displacement.",
       [](V v, S s) { s.exact[field::w] = read_function(v, s); }, measured},

      {"Time/End time", "1",
       "A run starts at t = 0.",
       [](V v, S s) { s.end_time = v.not_negative(); }, transient},
      {"Time/Method", "auto",
       "auto is explicit, or on a mesh that ledg has chosen, implicit if that is less work. "
       "explicit: order 4, with steps that shrink as h². implicit: order 5, stable at any "
       "step. conserving: order 2, keeps the energy at any step. modal: the lowest Modes/Count modes, "
       "exactly if they are linear. Or one of deal.II's methods, "
       "with a fixed step: " + other_methods() + ".",
       [](V v, S s) {
         std::vector<std::string> names = Method::names();
         names.emplace_back("modal");
         s.method   = chosen(v, names);
         s.is_modal = s.method == "modal" && s.is_transient();
         s.method   = s.method == "modal" ? "implicit" : s.method;
       }, stepped, "explicit"},
      {"Time/Step", "auto",
       "A number, or a formula in cell_size, the shortest side of any cell. It is shortened "
       "to divide the end time. auto is stable, and aims at Accuracy.",
       [](V v, S s) {
         if (!v.is("auto"))
           s.step = v.formula({{"cell_size", Expression::variable(0)}});
       }, transient},
      {"Time/Accuracy", "1e-4",
       "What Step = auto aims at: the error of the steps in u, relative to the largest u. Its "
       "default is at most a tenth of a Discretization/Accuracy.",
       [](V v, S s) {
         s.time_accuracy = v.positive();
         if (s.time_accuracy < 1e-12 || s.time_accuracy > 0.5)
           v.fail("must be from 1e-12 to 0.5");
         if (s.accuracy && v.is_default("1e-4"))
           s.time_accuracy = std::clamp(*s.accuracy / 10, 1e-12, s.time_accuracy);
       }, chosen_step},
      {"Time/Tolerance", "auto",
       "The relative accuracy of each implicit stage. auto is 1e-14 for conserving, and else "
       "a millionth of Accuracy, from 1e-14 to 1e-10.",
       [](V v, S s) {
         s.tolerance = v.is("auto") ? stage_tolerance(s) : v.positive();
         if (s.tolerance > 1e-3)
           v.fail("must be at most 1e-3");
       }, implicit},

      {"Modes/Count", "auto",
       "How many of the lowest modes to find, rigid motions included; or buckling factors. "
       "Method = modal also takes the next ones, three at most, that are within 0.1% of the last. "
       "auto is 6, or for Method = modal, as many as the motion needs.",
       [](V v, S s) { s.n_modes = v.whole(1, max_modes); }, counted, "6"},
      {"Modes/About", "zero",
       "zero: small motion about u = 0. equilibrium: about the static state under the loads.",
       [](V v, S s) { s.about_equilibrium = v.choice({"zero", "equilibrium"}) == 1; }, nonlinear},
      {"Modes/Damping ratio", "0",
       "Of each mode, for Method = modal and Analysis = harmonic: a formula in its angular "
       "frequency omega.",
       [](V v, S s) { s.damping_ratio = v.formula({{"omega", Expression::variable(0)}}); }, in_modes},

      {"Harmonic/Frequencies", "",
       "In Hz: a list, or a sweep like `10 to 200`, which finds the peaks by itself. The loads "
       "and the supports' motions at t = 0 are the amplitudes.",
       read_frequencies, harmonic},

      {"Convergence/Degrees", "",
       "Like `1, 2, 3`. There is one run for each degree and mesh, and a table of errors and "
       "orders.",
       [](V v, S s) { s.study_degrees = read_list(v, 1, max_degree); }},
      {"Convergence/Cells", "",
       "Cells per direction of a box, like `10, 20, 40`.",
       [](V v, S s) { s.study_cells = read_list(v, 1, 1000000000); }},
      {"Convergence/Refinements", "",
       "Refinements of any mesh, like `0, 1, 2`.",
       [](V v, S s) { s.study_refinements = read_list(v, 0, 100); }},

      {"Output/Directory", "output",
       "Relative to the working directory. Earlier results in it are moved to previous/.",
       [](V v, S s) { s.directory = v.text.empty() ? "." : unquoted(v.text); }},
      {"Output/Frames", "20",
       "VTU frames after the first. 0 writes none, in any analysis.",
       [](V v, S s) { s.n_frames = v.whole(0, 1000000); }},
      {"Output/Samples", "200",
       "Rows of history.csv after the first; at most one a step.",
       [](V v, S s) { s.n_samples = v.whole(0, 100000000); }, sampled},
      {"Output/Probes", "",
       "Points at which u and the moments are recorded, like `0.5, 0.5; 0.25, 0.75`.",
       [](V v, S s) { s.probes = read_points(v, s, PointValue::none); }, probed},
      {"Output/Checkpoint interval", "600",
       "Wall-clock seconds. With 0, a checkpoint is written only at the end, or on a signal.",
       [](V v, S s) { s.checkpoint_interval = v.not_negative(); }, sampled},
      {"Output/High order cells", "true",
       "true writes Lagrange cells of degree q. false splits each cell into plain ones, for "
       "viewers that need them.",
       [](V v, S s) { s.high_order_cells = v.choice({"true", "false", "yes", "no", "on", "off"}) % 2 == 0; }}};
    // clang-format on
    return table;
  }
} // namespace ledg::internal
