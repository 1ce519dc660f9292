#include "bending/lifting.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"
#include "bending/face_geometry.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "scheme/weak_form.h"
#include "space/edge_quadrature.h"

namespace ledg::internal
{
  namespace
  {
    using Part = EdgeDatum::Part;

    /// The integrator of edges' data, which it puts beyond the faces.
    template <int dim, unsigned int n_fields>
    class Lifter
    {
    public:
      using Form = WeakForm<dim, n_fields, double>;

      Lifter(const Bending                &bending,
             const CellQuadrature         &fine,
             const std::vector<EdgeDatum> &data,
             const double                  time,
             Lifting                      &result)
        : space(bending.space)
        , scheme(bending.scheme)
        , form(scheme)
        , data(data)
        , time(time)
        , result(result)
      {
        for (const EdgeDatum &datum : data)
          {
            quadratures.emplace_back(fine, datum.edge, datum.formula, time);
            const Expression &value = datum.formula.expression;
            programs
              .emplace_back(std::vector{
                value, derivative(value, 0), derivative(value, 1), derivative(value, 2)})
              .set_time(time);
          }
      }

      void
      add_faces(const Grid<dim> &grid)
      {
        ShapeTables<dim> tables(grid);
        for (std::size_t c = 0; c < grid.cells.size(); ++c)
          for (const unsigned int f : grid.cells[c]->face_indices())
            if (const std::optional<unsigned int> edge =
                  edge_of(space.mesh, *grid.cells[c], f);
                edge &&
                std::any_of(data.begin(), data.end(), [&](const EdgeDatum &datum) {
                  return datum.edge == edge;
                }))
              {
                std::size_t n_points = 0;
                tables.for_each_piece(grid.cells[c], f, [&](const FacePiece<dim> &piece) {
                  const std::vector<typename Form::Jets> given =
                    beyond(piece, *edge, {c, f});

                  for (unsigned int p = 0; p < given.size(); ++p)
                    add_point(piece, *edge, p, given[p], {{c, f, n_points++}});
                });
              }
      }

      /// What the vertex terms are to be applied to: minus the data at a link's corner.
      double
      at_vertex(const Grid<dim>         &grid,
                const VertexTerms::Link &link,
                const unsigned int       f)
      {
        const typename Grid<dim>::Cell &cell = grid.cells[link.cell];
        constexpr unsigned int          none = -1;
        unsigned int edge = f == field::v ? link.holder.value_or(none) : none;
        for (const unsigned int face :
             dealii::GeometryInfo<dim>::vertex_to_face[link.corner])
          if (f != field::v && is_edge(*cell, face) &&
              !scheme.edges.at(cell->face(face)->boundary_id()).fixes_displacement)
            edge = cell->face(face)->boundary_id();

        double sum = 0;
        for (std::size_t k = 0; k < data.size(); ++k)
          if (data[k].edge == edge && data[k].field == (f == field::v ? field::u : f) &&
              data[k].part != Part::slope)
            sum -= evaluate(
              k, position_of(grid.mapping->get_vertices(cell)[link.corner]), cell);
        return sum;
      }

    private:
      double
      evaluate(const std::size_t               k,
               const Position                 &point,
               const typename Grid<dim>::Cell &cell)
      {
        const double value = programs[k].at(point, region_of(space.mesh, *cell))[0];
        if (!std::isfinite(value))
          data[k].formula.reject_at(concat(position_text(point, dim), ", t = ", time));
        return value;
      }

      /// The data at the points of a piece of a @p face.
      std::vector<typename Form::Jets>
      beyond(const FacePiece<dim>       &piece,
             const unsigned int          edge,
             const EdgeQuadrature::Face &face)
      {
        const std::vector<Position>      units = piece.here.unit_points(space.nodes);
        std::vector<typename Form::Jets> jets(units.size());
        for (std::size_t k = 0; k < data.size(); ++k)
          if (const EdgeDatum &datum = data[k]; datum.edge == edge)
            {
              const bool with_gradient =
                datum.part == Part::both ||
                (datum.part == Part::value && datum.field == field::u);
              const std::vector<std::vector<double>> values =
                with_gradient ? quadratures[k].projections(face, units, programs[k], 4) :
                                std::vector<std::vector<double>>{
                                  quadratures[k].projection(face, units)};

              // The cells on a line share its load as they share the flux.
              const double share =
                piece.neighbor && datum.field != field::u ?
                  own_share(scheme,
                            face_geometry(space.mesh, scheme, piece),
                            datum.part == Part::slope ? trace::v : trace::slope_v) :
                  1;
              for (std::size_t p = 0; p < units.size(); ++p)
                {
                  const dealii::Tensor<1, dim> &n = piece.normals[p];
                  dealii::Tensor<1, dim>        gradient;
                  for (unsigned int d = 0; with_gradient && d < dim; ++d)
                    gradient[d] = values[1 + d][p];
                  if (!std::isfinite(gradient.norm_square()))
                    datum.formula.reject_at(concat(
                      position_text(position_of(piece.points[p]), dim), ", t = ", time));

                  const double value =
                    share * values[0][p] * (datum.normal ? n[*datum.normal] : 1);
                  Jet<dim, double> &jet = jets[p][datum.field];
                  if (datum.part == Part::slope)
                    jet.gradient += value * n;
                  else
                    jet.value += value;
                  jet.gradient +=
                    gradient - (datum.part == Part::both ? 0 : gradient * n) * n;
                }
            }
        for (typename Form::Jets &point : jets)
          point[field::v] = point[field::u];
        return jets;
      }

      /// Adds the weak form's terms at one point. @p key has the cell, the face and a
      /// number for the point.
      void
      add_point(const FacePiece<dim>      &piece,
                const unsigned int         edge,
                const unsigned int         p,
                const typename Form::Jets &given,
                std::array<std::size_t, 3> key)
      {
        const FaceLaw            &law      = scheme.edges.at(edge);
        const FaceGeometry        geometry = face_geometry(space.mesh, scheme, piece);
        const typename Form::Face face{
          piece.normals[p], 1, geometry.inverse_size, geometry.spring_factor};

        typename Form::Jets test = form.face(law, face, {}, given)[0];
        Jet<dim, double>    loss;
        if (!law.conserves_energy)
          {
            typename Form::Jets velocity{};
            velocity[field::v] = given[field::v];
            loss               = form.face(law, face, {}, velocity)[0][field::v];
            test[field::v].value -= loss.value;
            test[field::v].gradient -= loss.gradient;
          }

        const std::size_t n      = space.unknowns_per_cell;
        const std::size_t first  = key[0] * n;
        const double      weight = piece.here.weights[p];
        for (std::size_t i = 0; i < n; ++i)
          {
            const double factor = weight / space.mass(key[0])[i];
            const double shape  = piece.here.row(p, dim)[i];
            const auto   tested = [&](const Jet<dim, double> &jet) {
              double sum = jet.value * shape;
              for (unsigned int d = 0; d < dim; ++d)
                sum += jet.gradient[d] * piece.here.row(p, d)[i];
              return factor * sum;
            };
            for (unsigned int f = field::v; f < n_fields; ++f)
              result.fields.block(f).local_element(first + i) += tested(test[f]);
            if (!law.conserves_energy)
              result.losses[first + i] += tested(loss);
            for (unsigned int d = 0;
                 d < dim && law.fixes_displacement && !result.gradient.empty();
                 ++d)
              result.gradient[(first + i) * dim + d] +=
                factor * given[field::u].value * shape * face.normal[d];
          }

        const std::array<double, 2> springs = Form::springs(law, face);
        const std::array            ends{given[field::u].value,
                              given[field::u].gradient * face.normal};
        key[2] *= 2;
        for (unsigned int k = 0; k < 2; ++k, ++key[2])
          if (ends[k] != 0)
            result.anchors[key] =
              std::sqrt(scheme.rigidity * springs[k] * weight) * ends[k];
      }

      const Space                  &space;
      const Scheme                 &scheme;
      Form                          form;
      const std::vector<EdgeDatum> &data;
      double                        time;
      std::vector<Program>          programs;
      std::vector<EdgeQuadrature>   quadratures;
      Lifting                      &result;
    };
  } // namespace

  Lifting::Lifting(const Bending &bending)
    : fields(bending.make_state())
  {}

  void
  Lifting::add(const double factor, const Lifting &other)
  {
    for (unsigned int f = field::v; f < fields.n_blocks(); ++f)
      add_multiple(factor,
                   other.fields.block(f).begin(),
                   fields.block(f).locally_owned_size(),
                   fields.block(f).begin());
    gradient.resize(std::max(gradient.size(), other.gradient.size()));
    add_multiple(factor, other.gradient.data(), other.gradient.size(), gradient.data());
    for (const auto &[key, value] : other.anchors)
      anchors[key] += factor * value;
  }

  Lifting
  lift(Bending                      &bending,
       const CellQuadrature         &fine,
       const std::vector<EdgeDatum> &data,
       const double                  time,
       const bool                    with_gradient)
  {
    const Space &space = bending.space;
    Lifting      result(bending);
    result.gradient.resize(with_gradient ? space.dim * space.n_unknowns : 0);
    result.losses.resize(bending.scheme.conserves_energy ? 0 : space.n_unknowns);

    // They are found first, since a rank that fails must not leave the others in a sum.
    std::map<std::array<std::size_t, 2>, double> at_vertices;
    space.visit([&](const auto &grid) {
      constexpr int dim = std::decay_t<decltype(grid)>::dimension;
      with_field_count<dim>(bending.scheme, [&](auto n_fields) {
        Lifter<dim, n_fields> lifter(bending, fine, data, time, result);
        fail_together(space.communicator, [&] {
          lifter.add_faces(grid);
          for (auto [link, last] = bending.vertex_terms.links_of(0, grid.cells.size());
               link != last;
               ++link)
            for (const unsigned int f : {field::v, field::saddle, field::twist})
              at_vertices[{{link->slot, f}}] = lifter.at_vertex(grid, *link, f);
        });
      });
    });

    bending.vertex_terms.read([&](const VertexTerms::Link &link, const unsigned int f) {
      return at_vertices.at({{link.slot, f}});
    });
    for (const Chunk &chunk : space.chunks)
      {
        Bending::Rates rates{};
        for (unsigned int f = field::v; f < result.fields.n_blocks(); ++f)
          rates[f] = result.fields.block(f).begin() + chunk.first;
        bending.vertex_terms.add(chunk, rates);
      }
    return result;
  }
} // namespace ledg::internal
