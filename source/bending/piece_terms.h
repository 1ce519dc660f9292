#ifndef ledg_bending_piece_terms_h
#define ledg_bending_piece_terms_h

#include "bending/face_geometry.h"
#include "scheme/weak_form.h"

namespace ledg::internal
{
  /// The weak form's terms for the piece's own cell, at one of its points.
  template <int dim, unsigned int n_fields, typename Jets>
  Jets
  face_terms(const WeakForm<dim, n_fields, double> &form,
             const Scheme                          &scheme,
             const FacePiece<dim>                  &piece,
             const FaceGeometry                    &geometry,
             const std::size_t                      point,
             const Jets                            &here,
             const Jets                            &there)
  {
    const typename WeakForm<dim, n_fields, double>::Face face{
      piece.normals[point], geometry.side, geometry.inverse_size, geometry.spring_factor};
    if (geometry.fixes[0] + geometry.fixes[1] > 0)
      return form.supported_face(
        scheme.interior, face, geometry.fixes, scheme.clamp, here, there)[0];
    return form.face(piece.neighbor ?
                       scheme.interior :
                       scheme.edges.at(piece.cell->face(piece.face)->boundary_id()),
                     face,
                     here,
                     there)[0];
  }
} // namespace ledg::internal

#endif
