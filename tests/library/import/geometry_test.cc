#include "helpers.h"
#include "import/axes.h"
#include "import/blended_cell.h"
#include "import/cuts.h"
#include "import/sketch.h"
#include "import/vectors.h"

namespace ledg::internal::geometry_test
{
  namespace
  {
    CoarseMesh
    two_triangles()
    {
      CoarseMesh mesh;
      mesh.vertices = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
      mesh.cells    = {{0, 1, 2}, {0, 2, 3}};
      tidy(mesh);
      return mesh;
    }

    Sketch
    lines(const std::vector<Sketch::Piece> &pieces)
    {
      Sketch sketch;
      for (const Sketch::Piece &piece : pieces)
        sketch.curves.push_back({{piece}, {}});
      return sketch;
    }
  } // namespace

  TEST(geometry, split_triangles_share_their_new_vertices)
  {
    CoarseMesh mesh = two_triangles();
    split_triangles(mesh);
    EXPECT_EQ(mesh.cells.size(), 6);
    EXPECT_EQ(mesh.vertices.size(), 4 + 5 + 2);
    EXPECT_EQ(find_cut(mesh, 2), "");
  }

  TEST(geometry, a_double_vertex_is_a_cut)
  {
    CoarseMesh mesh = two_triangles();
    mesh.vertices.push_back({{1, 1}});
    mesh.cells[1][1] = 4;
    EXPECT_CONTAINS(find_cut(mesh, 2), "(1, 1)");
  }

  TEST(geometry, a_blended_cell_follows_its_curve)
  {
    CoarseMesh mesh = two_triangles();
    add_curve(mesh, 0, 1, {{{0, 0}}, {{0.5, -0.1}}, {{1, 0}}});
    const BlendedCell cell(mesh, mesh.cells[0]);
    EXPECT_NEAR(distance(cell.at({{0.25, 0}}), {{0.25, -0.075}}), 0, 1e-15);
    EXPECT_NEAR(distance(cell.at({{0.5, 0.5}}), {{1, 0.5}}), 0, 1e-15);
  }

  TEST(geometry, a_tilted_plane_keeps_its_distances)
  {
    std::vector<Position> points = {{{0, 0, 0}}, {{1, 0, 1}}, {{0, 2, 1}}, {{1, 2, 2}}};
    const Axes            axes   = flat_axes(points, 2);
    EXPECT_NEAR(distance(axes(points[1]), axes(points[2])), std::sqrt(5.), 1e-14);
    points[3][2] += 0.01;
    EXPECT_FALSE(axes_of(points, 2));
  }

  TEST(geometry, small_gaps_close_and_wide_ones_are_named)
  {
    const auto triangle = [](const double gap) {
      return lines(
        {{{{0, 0}}, {{1 - gap, 0}}}, {{{0, 1}}, {{1, 0}}}, {{{0, 1}}, {{0, 0}}}});
    };
    const Loops closed = close_loops(triangle(1e-4));
    ASSERT_EQ(closed.loops.size(), 1);
    EXPECT_EQ(closed.loops[0].size(), 3);
    EXPECT_NEAR(distance(closed.place_of_gap, {{1, 0}}), 0, 1e-14);
    EXPECT_CONTAINS(message_of<InputError>([&] { close_loops(triangle(0.1)); }),
                    "a gap of 0.1");
  }
} // namespace ledg::internal::geometry_test
