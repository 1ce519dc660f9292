#ifndef ledg_space_edge_quadrature_h
#define ledg_space_edge_quadrature_h

#include "space/adaptive_quadrature.h"

#include <map>

namespace ledg::internal
{
  /// This rank's faces on an edge or line.
  std::vector<CellPart>
  faces_on(const Space &space, unsigned int edge);

  /// A formula on the faces of an edge or line, as the polynomials there feel it. Only
  /// the constructor is called on all ranks.
  class EdgeQuadrature
  {
  public:
    /// Cuts the faces where the @p formula needs it at @p time. If a value is not finite,
    /// all ranks throw an InputError.
    EdgeQuadrature(const CellQuadrature &fine,
                   unsigned int          edge,
                   const Formula        &formula,
                   double                time);

    /// One of this rank's cells, and the number of one of its faces.
    using Face = std::pair<std::size_t, unsigned int>;

    /// The formula's projection onto a face's polynomials, at these reference points of
    /// the cell. A Gauss rule on those values gives the exact integrals against a field.
    std::vector<double>
    projection(const Face &face, const std::vector<Position> &unit_points);

    /// The projection() of each of the @p n formulas of a @p program, which jump or peak
    /// only where the formula does.
    std::vector<std::vector<double>>
    projections(const Face                  &face,
                const std::vector<Position> &unit_points,
                Program                     &program,
                std::size_t                  n);

    /// The matrix that takes the place of the formula's values on a diagonal, between a
    /// field's values at the face's Gauss points, each times the root of its weight.
    std::vector<double>
    products(const Face &face, const std::vector<Position> &unit_points);

    /// Shows @p visit each of the formula's smooth pieces on a face.
    void
    for_each_part(const Face &face, const AdaptiveQuadrature::Visitor &visit);

    /// Their numbers among the regions of the quadrature.
    std::map<Face, std::size_t> faces;
    AdaptiveQuadrature::Outcome outcome;

  private:
    /// The Lagrange basis of the Gauss points of the face @p f, at a point of it.
    std::vector<double>
    shapes_at(unsigned int f, const Position &unit) const;

    /// A polynomial's values at the points, from its moments against that basis.
    std::vector<double>
    polynomial(unsigned int                 f,
               std::vector<double>          moments,
               const std::vector<Position> &unit_points) const;

    AdaptiveQuadrature parts;
    const Space       &space;
    LagrangeBasis      basis;
    /// Of the Gauss points on the reference face.
    std::vector<double> weights;
  };
} // namespace ledg::internal

#endif
