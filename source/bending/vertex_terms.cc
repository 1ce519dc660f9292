#include "bending/vertex_terms.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/gather.h"
#include "bending/face_geometry.h"
#include "scheme/weak_form.h"
#include "space/grid.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;
    using Cell     = Grid<2>::Cell;
    using Geometry = GeometryInfo<2>;
    using Link     = VertexTerms::Link;

    struct CellCorner
    {
      Cell         cell;
      unsigned int number;

      bool
      operator==(const CellCorner &other) const
      {
        return cell == other.cell && number == other.number;
      }

      /// Which end of the face @p f it is.
      unsigned int
      end_of(const unsigned int f) const
      {
        return Geometry::face_to_cell_vertices(f, 1) == number ? 1 : 0;
      }
    };

    /// The corner at the same vertex, beyond the face @p f.
    CellCorner
    across(const CellCorner &corner, const unsigned int f)
    {
      const Cell        &cell   = corner.cell;
      const unsigned int number = Geometry::face_to_cell_vertices(
        cell->at_boundary(f) ? cell->periodic_neighbor_face_no(f) :
                               cell->neighbor_face_no(f),
        corner.end_of(f));
      auto neighbor = cell->neighbor_or_periodic_neighbor(f);
      while (neighbor->has_children())
        neighbor = neighbor->child(number);
      return {neighbor, number};
    }

    /// All corners at the vertex of @p start, which comes first.
    std::vector<CellCorner>
    fan_around(const CellCorner &start)
    {
      std::vector fan{start};
      for (std::size_t i = 0; i < fan.size(); ++i)
        for (const unsigned int f : Geometry::vertex_to_face[fan[i].number])
          if (!is_edge(*fan[i].cell, f))
            if (const CellCorner next = across(fan[i], f);
                std::find(fan.begin(), fan.end(), next) == fan.end())
              fan.push_back(next);
      return fan;
    }

    /// The maker of the links around the ends of marked faces.
    class LinkFinder
    {
    public:
      LinkFinder(const Mesh &mesh, const Grid<2> &grid, const Scheme &scheme)
        : mesh(mesh)
        , scheme(scheme)
        , face(*grid.mapping, nothing, QTrapezoid<1>(), update_normal_vectors)
      {}

      /// Whether a face has vertex terms: it is an edge or a jump of the material, and
      /// does not hold u.
      bool
      is_marked(const Cell &cell, const unsigned int f) const
      {
        const bool jumps =
          scheme.moduli && !scheme.moduli->jumps.empty() &&
          (scheme.moduli->jumps[cell->active_cell_index()] >> f) % 2 == 1;
        return (is_edge(*cell, f) || jumps) && !holds(cell, f);
      }

      void
      add_links(const std::size_t  cell,
                const CellCorner  &corner,
                std::vector<Link> &links)
      {
        const std::vector<CellCorner> fan = fan_around(corner);
        std::vector<End>              ends;
        std::optional<unsigned int>   holder;
        for (std::size_t i = 0; i < fan.size(); ++i)
          for (const unsigned int f : Geometry::vertex_to_face[fan[i].number])
            if (is_marked(fan[i].cell, f))
              ends.push_back(end_of(fan, i, f));
            else if (holds(fan[i].cell, f))
              holder = std::min(holder.value_or(-1),
                                edge_of(mesh, *fan[i].cell, f).value_or(-1));

        // v_vertex is the mean of v* over the marked faces, or 0 where u is held.
        double n_faces = 0;
        for (const End &end : ends)
          n_faces += end.share;
        std::vector<double> vertex(fan.size());
        for (const End &end : ends)
          add_multiple(
            holder ? 0 : end.share / n_faces, end.flux.data(), fan.size(), vertex.data());

        for (std::size_t j = 0; j < fan.size(); ++j)
          {
            Link link{cell, corner.number, first_unknown(fan[j].cell), fan[j].number};
            link.holder = holder;
            for (const End &end : ends)
              for (const unsigned int f : {field::saddle, field::twist})
                {
                  if (end.corner == 0)
                    link.bending[f] += end.factors[f] * (vertex[j] - end.flux[j]);
                  if (end.corner == j)
                    link.force[f] -= scheme.specific_rigidity * scheme.weights[f] *
                                     end.factors[f] * (vertex[0] - end.flux[0]);
                }
            if (std::any_of(ends.begin(), ends.end(), [&](const End &end) {
                  return end.corner == j;
                }))
              links.push_back(link);
          }
      }

    private:
      /// The end of a marked face, as the cell of one corner of the fan sees it.
      struct End
      {
        std::size_t                    corner;
        std::array<double, max_fields> factors;
        /// v*, as weights of the fan's corners.
        std::vector<double> flux;
        /// Of the face.
        double share = 1;
      };

      bool
      holds(const Cell &cell, const unsigned int f) const
      {
        const std::optional<unsigned int> edge = edge_of(mesh, *cell, f);
        return edge && scheme.edges.at(*edge).fixes_displacement;
      }

      End
      end_of(const std::vector<CellCorner> &fan,
             const std::size_t              i,
             const unsigned int             f)
      {
        face.reinit(Triangulation<2>::cell_iterator(fan[i].cell), f);
        // The faces 0 and 3 run clockwise.
        const unsigned int k = fan[i].end_of(f);
        const Tensor<1, 2> n = face.normal_vector(k);
        const Tensor<1, 2> t =
          ((f == 0 || f == 3) == (k == 1) ? 1. : -1.) * cross_product_2d(n);

        End end{i, {}, std::vector<double>(fan.size())};
        for (const unsigned int field : {field::saddle, field::twist})
          end.factors[field] = WeakForm<2, max_fields, double>::vertex(field, t, n);
        end.flux[i] = 1;
        if (!is_edge(*fan[i].cell, f))
          {
            end.share = 0.5;
            end.flux[i] =
              own_share(scheme, face_geometry(mesh, scheme, *fan[i].cell, f), trace::v);
            end
              .flux[std::find(fan.begin(), fan.end(), across(fan[i], f)) - fan.begin()] +=
              1 - end.flux[i];
          }
        return end;
      }

      const Mesh         &mesh;
      const Scheme       &scheme;
      const FE_Nothing<2> nothing;
      FEFaceValues<2>     face;
    };
  } // namespace

  VertexTerms::VertexTerms(const Space &space, const Scheme &scheme)
    : space(space)
  {
    if (scheme.n_fields < max_fields)
      return;

    const Grid<2> &grid = *std::get<1>(space.grid);
    for (const unsigned int corner : Geometry::vertex_indices())
      for (unsigned int i = 0; i < space.unknowns_per_cell; ++i)
        shapes[corner].push_back(
          grid.element.shape_value(i, Geometry::unit_cell_vertex(corner)));

    LinkFinder                 finder(space.mesh, grid, scheme);
    std::vector<std::uint64_t> own_corners;
    for (std::size_t c = 0; c < grid.cells.size(); ++c)
      for (const unsigned int corner : Geometry::vertex_indices())
        if (const auto &faces = Geometry::vertex_to_face[corner];
            finder.is_marked(grid.cells[c], faces[0]) ||
            finder.is_marked(grid.cells[c], faces[1]))
          {
            finder.add_links(c, {grid.cells[c], corner}, links);
            own_corners.push_back(first_unknown(grid.cells[c]) + corner);
          }

    // A cell has at least four unknowns, so these numbers are distinct, and they ascend.
    const std::vector<std::uint64_t> corners =
      gather_all(own_corners, space.communicator);
    const auto slot = [&](const std::uint64_t corner) {
      return std::lower_bound(corners.begin(), corners.end(), corner) - corners.begin();
    };
    for (Link &link : links)
      {
        link.slot       = slot(first_unknown(grid.cells[link.cell]) + link.corner);
        link.other_slot = slot(link.other_first + link.other_corner);
      }
    values.resize(max_fields * corners.size());
  }

  VertexTerms::Links
  VertexTerms::links_of(const std::size_t first_cell, const std::size_t n_cells) const
  {
    const auto first_from = [this](const std::size_t cell) {
      return std::partition_point(links.data(),
                                  links.data() + links.size(),
                                  [&](const Link &link) { return link.cell < cell; });
    };
    return {first_from(first_cell), first_from(first_cell + n_cells)};
  }

  void
  VertexTerms::read(const std::array<const Field *, max_fields> &fields)
  {
    if (values.empty())
      return;
    read([&](const Link &link, const unsigned int f) {
      const std::vector<double> &shape = shapes[link.corner];
      return fields[f] == nullptr ?
               0 :
               std::inner_product(shape.begin(),
                                  shape.end(),
                                  fields[f]->begin() + link.cell * shape.size(),
                                  0.);
    });
  }

  void
  VertexTerms::read(const std::function<double(const Link &, unsigned int)> &given)
  {
    if (values.empty())
      return;
    std::fill(values.begin(), values.end(), 0.);
    for (const Link &link : links)
      for (const unsigned int f : {field::v, field::saddle, field::twist})
        if (link.slot == link.other_slot)
          values[max_fields * link.slot + f] = given(link, f);
    sum_in_place(values, space.communicator);
  }

  void
  VertexTerms::add(const Chunk                            &chunk,
                   const std::array<double *, max_fields> &rates) const
  {
    const std::size_t n = space.unknowns_per_cell;
    for (auto [link, last] = links_of(chunk.first_cell, chunk.n_cells); link != last;
         ++link)
      {
        const double                  *other = &values[max_fields * link->other_slot];
        std::array<double, max_fields> sums{};
        for (const unsigned int f : {field::saddle, field::twist})
          {
            sums[f] = link->bending[f] * other[field::v];
            sums[field::v] += link->force[f] * other[f];
          }
        const std::size_t first = (link->cell - chunk.first_cell) * n;
        const double     *mass  = space.mass(chunk) + first;
        const double     *shape = shapes[link->corner].data();
        for (const unsigned int f : {field::v, field::saddle, field::twist})
          {
            double      *rate = rates[f] + first;
            const double sum  = sums[f];
#pragma omp simd
            for (std::size_t i = 0; i < n; ++i)
              rate[i] += sum * shape[i] / mass[i];
          }
      }
  }
} // namespace ledg::internal
