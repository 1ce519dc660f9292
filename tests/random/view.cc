#include "view.h"

#include "base/text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ledg::internal
{
  namespace
  {
    using Shape = Problem::Shape;
    using Point = std::array<double, 2>;

    std::string
    number(const double value)
    {
      return value < 0 ? '(' + full_precision(value) + ')' : full_precision(value);
    }

    class Writer
    {
    public:
      Writer(const Problem &problem, const View &view)
        : problem(problem)
        , view(view)
        , window(window_of(problem))
        , dim(problem.dim())
        , c(std::cos(view.angle))
        , s(std::sin(view.angle))
      {
        const std::string                x = "x*" + number(view.units[0]);
        const std::string                y = "y*" + number(view.units[0]);
        const std::array<std::string, 2> along{
          {view.angle == 0 ? x : concat(number(c), '*', x, " + ", number(s), '*', y),
           view.angle == 0 ? y : concat(number(c), '*', y, " - ", number(s), '*', x)}};
        for (unsigned int d = 0; d < dim; ++d)
          {
            const std::string own =
              is_mirrored(d) ? concat(number(mirror_sum()), " - (", along[d], ')') :
                               along[d];
            coordinates.push_back(concat(
              '(', own, " - ", number(window.lower[d]), ")/", number(window.size[d])));
          }

        write_mesh();
        write_material();
        write_equation();
        write_edges();
        write_points();
        write_analysis();
      }

      Input input;

    private:
      bool
      is_mirrored(const unsigned int direction) const
      {
        return view.is_mirrored && direction + 1 == dim;
      }

      /// Of a coordinate and its mirror image.
      double
      mirror_sum() const
      {
        return problem.is_round() ? 0 : window.size[dim - 1];
      }

      /// In the view's coordinates, for a place in the window.
      Point
      position(const Point &place) const
      {
        Point x{};
        for (unsigned int d = 0; d < dim; ++d)
          {
            x[d] = window.lower[d] + place[d] * window.size[d];
            x[d] = (is_mirrored(d) ? mirror_sum() - x[d] : x[d]) / view.units[0];
          }
        return {{c * x[0] - s * x[1], s * x[0] + c * x[1]}};
      }

      std::string
      edge_name(const std::string &edge) const
      {
        const std::array<std::string, 2> pair =
          dim == 1 ? std::array<std::string, 2>{{"left", "right"}} :
                     std::array<std::string, 2>{{"bottom", "top"}};
        return !view.is_mirrored ? edge :
               edge == pair[0]   ? pair[1] :
               edge == pair[1]   ? pair[0] :
                                   edge;
      }

      /// A value with these powers of length, mass and time.
      std::string
      quantity(const double value,
               const double of_length,
               const double of_mass,
               const double of_time) const
      {
        return number(value / view.unit(of_length, of_mass, of_time));
      }

      std::string
      field(const Datum &datum,
            const double of_length,
            const double of_mass,
            const double of_time) const
      {
        return quantity(datum.size, of_length, of_mass, of_time) + '*' +
               datum.profile.text(coordinates);
      }

      /// The powers of length are those on a beam.
      std::string
      on_edge(const std::string &edge, const Datum &datum, const double of_length) const
      {
        std::vector<std::string> along;
        if (problem.shape == Shape::rectangle)
          along.push_back(coordinates[edge == "left" || edge == "right" ? 1 : 0]);
        return quantity(datum.size, of_length + 1 - dim, 1, -2) + '*' +
               datum.profile.text(along);
      }

      /// The factor on the loads.
      std::string
      pace() const
      {
        if (problem.analysis != "transient")
          return "";
        const std::string duration = quantity(problem.duration, 0, 0, 1);
        return concat("*(t < ",
                      duration,
                      " ? sin(pi*t/",
                      duration,
                      problem.stays ? "/2)^4 : 1)" : ")^4 : 0)");
      }

      void
      add(const std::string &entry, const std::string &item, const char *separator = "; ")
      {
        std::string &list = input.entries[entry];
        list += (list.empty() ? "" : separator) + item;
      }

      double
      line_place() const
      {
        return 1. * problem.line / problem.cells[0];
      }

      /// The sides of the cells along a direction, in the window.
      std::vector<double>
      lines(const unsigned int direction) const
      {
        std::set<double> breaks{0, 1};
        const auto       follow = [&](const Datum &datum, const unsigned int d) {
          if (view.follows_data && datum.size != 0 &&
              datum.profile.kind >= Profile::Kind::patch)
            breaks.insert({datum.profile.centre[d] - datum.profile.radius[d],
                           datum.profile.centre[d] + datum.profile.radius[d]});
        };
        for (const Datum *datum : {&problem.thickening,
                                   &problem.ballast,
                                   &problem.foundation,
                                   &problem.damping,
                                   &problem.cubic,
                                   &problem.tension,
                                   &problem.pressure})
          follow(*datum, direction);
        for (const auto *data : {&problem.springs,
                                 &problem.rotational_springs,
                                 &problem.shear_forces,
                                 &problem.moments})
          for (const auto &[edge, datum] : *data)
            if (dim == 2 && (edge == "left" || edge == "right") == (direction == 1))
              follow(datum, 0);
        if (direction == 1)
          follow(problem.traction, 0);
        else if (problem.line > 0)
          breaks.insert(line_place());

        std::vector<double> result{0};
        for (const double end : breaks)
          {
            const double start = result.back();
            const int    n     = static_cast<int>(
              std::ceil((end - start) * problem.cells[direction] - 1e-9));
            for (int i = 1; i <= n; ++i)
              result.push_back(start + (end - start) * i / n);
          }
        return result;
      }

      /// In Gmsh's format 2.2.
      std::string
      mesh_file() const
      {
        const std::vector<double> xs = lines(0);
        const std::vector<double> ys = dim == 2 ? lines(1) : std::vector<double>{0};
        const std::size_t         m  = xs.size();
        const std::size_t         n  = ys.size();
        std::vector<std::string>  nodes;
        for (std::size_t k = 0; k < m * n; ++k)
          {
            const auto [x, y] = position({{xs[k % m], ys[k / m]}});
            nodes.push_back(
              concat(k + 1, ' ', full_precision(x), ' ', full_precision(y), " 0"));
          }

        std::vector<std::string> elements;
        const auto               add_element = [&](const std::size_t               group,
                                     const std::vector<std::size_t> &corners) {
          std::string &line =
            elements.emplace_back(concat(elements.size() + 1,
                                         ' ',
                                         std::array{15, 1, 0, 3}[corners.size() - 1],
                                         " 2 ",
                                         group,
                                         ' ',
                                         group));
          for (const std::size_t corner : corners)
            line += concat(' ', corner + 1);
        };
        for (std::size_t side = 0; side < 2; ++side)
          {
            if (dim == 1)
              add_element(1 + side, {side * (m - 1)});
            for (std::size_t j = 0; j + 1 < n; ++j)
              add_element(1 + side,
                          {j * m + side * (m - 1), (j + 1) * m + side * (m - 1)});
            for (std::size_t i = 0; dim == 2 && i + 1 < m; ++i)
              add_element(3 + side, {side * (n - 1) * m + i, side * (n - 1) * m + i + 1});
          }
        const std::size_t pier =
          std::lower_bound(xs.begin(), xs.end(), line_place() - 1e-12) - xs.begin();
        for (std::size_t j = 0; problem.line > 0 && j < std::max<std::size_t>(n - 1, 1);
             ++j)
          add_element(5,
                      dim == 1 ? std::vector{pier} :
                                 std::vector{j * m + pier, (j + 1) * m + pier});
        for (std::size_t k = 0; k < m * std::max<std::size_t>(n - 1, 1); ++k)
          if (k % m + 1 < m)
            add_element(9,
                        dim == 1 ? std::vector{k, k + 1} :
                                   std::vector{k, k + 1, k + m + 1, k + m});

        std::vector<std::string> names;
        for (const std::string &edge : problem.edges())
          names.push_back(
            concat(dim - 1, ' ', names.size() + 1, " \"", edge_name(edge), '"'));
        if (problem.line > 0)
          names.push_back(concat(dim - 1, " 5 \"pier\""));
        const auto section = [](const std::string              &name,
                                const std::vector<std::string> &rows) {
          return concat(
            '$', name, '\n', rows.size(), '\n', join(rows, "\n"), "\n$End", name, '\n');
        };
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" +
               section("PhysicalNames", names) + section("Nodes", nodes) +
               section("Elements", elements);
      }

      void
      write_mesh()
      {
        auto &set        = input.entries;
        set["Dimension"] = concat(dim);
        set["Mesh/Refinements"] =
          concat(view.refinements + (problem.shape == Shape::disc ? 1 : 0));
        if (problem.is_round())
          {
            set["Mesh/Shape"]  = problem.shape == Shape::disc ? "disc" : "annulus";
            set["Mesh/Radius"] = quantity(problem.length / 2, 1, 0, 0);
            if (problem.shape == Shape::annulus)
              set["Mesh/Inner radius"] =
                quantity(hole_share * problem.length / 2, 1, 0, 0);
          }
        else if (view.angle != 0 || view.follows_data || problem.line > 0)
          {
            set["Mesh/Shape"] = "file";
            input.mesh        = mesh_file();
          }
        else
          for (unsigned int d = 0; d < dim; ++d)
            {
              add("Mesh/Upper corner", quantity(window.size[d], 1, 0, 0), ", ");
              add("Mesh/Cells", concat(problem.cells[d]), ", ");
            }
        set["Discretization/Degree"] = concat(problem.degree);
        set["Discretization/Flux"]   = problem.flux;
      }

      void
      write_material()
      {
        auto      &set            = input.entries;
        const auto times_one_plus = [&](const Datum &datum) {
          return datum.size == 0 ? "" : "*(1 + " + field(datum, 0, 0, 0) + ')';
        };
        const std::string thickening = times_one_plus(problem.thickening);
        set["Equation/Model"]        = problem.model;
        if (problem.has_material || problem.model == "kirchhoff")
          set["Equation/Poisson ratio"] = number(problem.poisson);
        if (!problem.has_material)
          {
            set["Equation/Density"] = quantity(problem.density(), -1. * dim, 1, 0) +
                                      thickening + times_one_plus(problem.ballast);
            set["Equation/Bending stiffness"] =
              quantity(problem.stiffness(), 4. - dim, 1, -2) + thickening +
              (thickening.empty() ? "" : "^3");
            return;
          }

        set["Material/Thickness"] = quantity(problem.thickness, 1, 0, 0) + thickening;
        set["Material/Mass density"] =
          quantity(problem.mass_density, -3, 1, 0) + times_one_plus(problem.ballast);
        set["Material/Young modulus"] = quantity(problem.young, -1, 1, -2);
        if (dim == 1)
          set["Material/Width"] = quantity(problem.width, 1, 0, 0);
        if (!problem.grain)
          return;
        add("Material/Young modulus", quantity(problem.young / 12, -1, 1, -2), ", ");
        set["Material/Shear modulus"] = quantity(problem.young / 15, -1, 1, -2);
        set["Material/Grain angle"] =
          number((view.is_mirrored ? -1 : 1) * *problem.grain + view.angle * 180 / M_PI);
      }

      void
      write_equation()
      {
        auto &set = input.entries;
        set["Equation/Foundation stiffness"] =
          field(problem.foundation, -1. * dim, 1, -2);
        if (problem.damping.size != 0)
          set["Equation/Damping"] = field(problem.damping, -1. * dim, 1, -1);
        if (problem.stiffness_damping != 0)
          set["Equation/Stiffness damping"] =
            quantity(problem.stiffness_damping, 0, 0, 1);
        if (problem.cubic.size != 0)
          set["Equation/Nonlinearity"] = field(problem.cubic, -2. - dim, 1, -2) + "*u^3";
        if (problem.pressure.size != 0)
          set["Equation/Forcing"] = field(problem.pressure, 1. - dim, 1, -2) + pace();
        if (problem.tension.size == 0)
          return;

        auto [xx, yy, xy] = problem.tension_parts;
        xy *= view.is_mirrored ? -1 : 1;
        const std::array turned{c * c * xx + s * s * yy - 2 * c * s * xy,
                                s * s * xx + c * c * yy + 2 * c * s * xy,
                                c * s * (xx - yy) + (c * c - s * s) * xy};
        for (unsigned int k = 0; k < (dim == 1 ? 1 : 3); ++k)
          add("Equation/Tension",
              field({turned[k] * problem.tension.size, problem.tension.profile},
                    2. - dim,
                    1,
                    -2),
              ", ");
      }

      void
      write_edges()
      {
        std::map<std::string, std::string> conditions = problem.conditions;
        if (problem.line > 0)
          conditions["pier"] = "hinged";
        for (const auto &[edge, condition] : conditions)
          {
            add("Boundary/Conditions", edge_name(edge) + ": " + condition, ", ");
            if (problem.displacement != 0 &&
                (condition == "clamped" || condition == "hinged"))
              add("Boundary/Displacement",
                  edge_name(edge) + ": " + quantity(problem.displacement, 1, 0, 0) +
                    pace());
          }
        for (const auto &[edge, datum] : problem.springs)
          add("Boundary/Springs", edge_name(edge) + ": " + on_edge(edge, datum, 0));
        for (const auto &[edge, datum] : problem.rotational_springs)
          add("Boundary/Rotational springs",
              edge_name(edge) + ": " + on_edge(edge, datum, 2));
        for (const auto &[edge, datum] : problem.shear_forces)
          add("Boundary/Shear force",
              edge_name(edge) + ": " + on_edge(edge, datum, 1) + pace());
        for (const auto &[edge, datum] : problem.moments)
          add("Boundary/Moment",
              edge_name(edge) + ": " + on_edge(edge, datum, 2) + pace());
        for (const auto &[edge, datum] : problem.slopes)
          add("Boundary/Slope", edge_name(edge) + ": " + number(datum.size) + pace());
        for (const std::string &edge : problem.model == "von karman" ?
                                         problem.held_in_plane :
                                         std::vector<std::string>())
          add("Boundary/Held in plane", edge_name(edge), ", ");
        for (const auto &[edge, sign] : {std::pair("left", -1), {"right", 1}})
          if (const std::string pull = on_edge(edge, problem.traction, 1);
              problem.traction.size != 0)
            add("Boundary/Traction",
                concat(edge,
                       ": ",
                       number(sign * c),
                       '*',
                       pull,
                       ", ",
                       number(sign * s),
                       '*',
                       pull));
      }

      std::string
      point_text(const Point &place) const
      {
        const auto [x, y] = position(place);
        return full_precision(x) + (dim == 2 ? ", " + full_precision(y) : "");
      }

      void
      write_points()
      {
        for (const auto &[place, size] : problem.forces)
          add("Points/Forces",
              point_text(place) + ": " + quantity(size, 1, 1, -2) + pace());
        for (const auto &[place, size] : problem.masses)
          add("Points/Masses", point_text(place) + ": " + quantity(size, 0, 1, 0));
        for (const auto &[place, size] : problem.point_springs)
          add("Points/Springs", point_text(place) + ": " + quantity(size, 0, 1, -2));
        for (const auto &[place, size] : problem.dampers)
          add("Points/Dampers", point_text(place) + ": " + quantity(size, 0, 1, -1));
        for (const PointDatum &support : problem.supports)
          add("Points/Supports",
              point_text(support.place) +
                (problem.displacement != 0 ?
                   ": " + quantity(problem.displacement, 1, 0, 0) + pace() :
                   ""));
        for (const PointDatum &probe : problem.probes)
          add("Output/Probes", point_text(probe.place));
        if (problem.moving_force.size == 0)
          return;

        // It has left again by the end.
        const std::string        share = "t/" + quantity(0.9 * problem.end_time, 0, 0, 1);
        const Point              start = position({{0, problem.moving_force.place[1]}});
        const Point              end   = position({{1, problem.moving_force.place[1]}});
        std::vector<std::string> path;
        path.reserve(dim);
        for (unsigned int d = 0; d < dim; ++d)
          path.push_back(
            concat(number(start[d]), " + ", number(end[d] - start[d]), '*', share));
        add("Points/Forces",
            concat(join(path),
                   ": ",
                   quantity(problem.moving_force.size, 1, 1, -2),
                   "*sin(pi*",
                   share,
                   ")^2"));
      }

      void
      write_analysis()
      {
        auto &set            = input.entries;
        set["Analysis"]      = problem.analysis;
        set["Output/Frames"] = "0";
        for (const double hertz : problem.frequencies)
          add("Harmonic/Frequencies",
              quantity(hertz, 0, 0, -1),
              problem.sweeps ? " to " : ", ");
        if (problem.damping_ratio != 0)
          set["Modes/Damping ratio"] = number(problem.damping_ratio);
        if (problem.analysis == "modes" || problem.analysis == "buckling" ||
            (problem.analysis == "transient" && problem.method == "modal"))
          set["Modes/Count"] = concat(problem.n_modes);
        if (problem.analysis == "transient")
          {
            set["Time/Method"]    = problem.method;
            set["Time/End time"]  = quantity(problem.end_time, 0, 0, 1);
            set["Output/Samples"] = concat(problem.n_samples);
          }
        if (problem.n_steps > 0)
          set["Time/Step"] = quantity(problem.end_time / problem.n_steps, 0, 0, 1);
        if (problem.initial_velocity.size != 0)
          set["Initial conditions/Velocity"] = field(problem.initial_velocity, 1, 0, -1);
        if (problem.initial_amplitude != 0)
          {
            set["Initial conditions/Mode"] = "1";
            set["Initial conditions/Mode amplitude"] =
              quantity(problem.initial_amplitude, 1, 0, 0);
          }
        for (const auto &[entry, text] : problem.extras)
          if (text.empty())
            set.erase(entry);
          else
            set[entry] = text;
      }

      const Problem &problem;
      const View    &view;
      Window         window;
      unsigned int   dim;
      /// Of the view's angle.
      double c, s;
      /// The window's, as formulas.
      std::vector<std::string> coordinates;
    };
  } // namespace

  double
  View::unit(const double of_length, const double of_mass, const double of_time) const
  {
    return std::pow(units[0], of_length) * std::pow(units[1], of_mass) *
           std::pow(units[2], of_time);
  }

  std::string
  Input::text() const
  {
    std::string result;
    std::string section;
    for (const auto &[name, value] : entries)
      {
        const std::size_t slash = name.find('/');
        if (const std::string own =
              slash == std::string::npos ? "" : name.substr(0, slash);
            own != section)
          {
            result += (section.empty() ? "" : "end\n") +
                      (own.empty() ? "" : "subsection " + own + '\n');
            section = own;
          }
        result += concat(section.empty() ? "" : "  ",
                         "set ",
                         name.substr(slash + 1),
                         " = ",
                         value,
                         '\n');
      }
    return result + (section.empty() ? "" : "end\n");
  }

  Input
  input_for(const Problem &problem, const View &view)
  {
    return Writer(problem, view).input;
  }
} // namespace ledg::internal
