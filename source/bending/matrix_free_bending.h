#ifndef ledg_bending_matrix_free_bending_h
#define ledg_bending_matrix_free_bending_h

// Slow to compile: only for the source files that instantiate it.

#include "bending/simd.h"

#include "base/text.h"
#include "base/versions.h"
#include "bending/bending.h"
#include "bending/face_geometry.h"
#include "scheme/weak_form.h"
#include "space/grid.h"

#include <deal.II/matrix_free/fe_evaluation.h>
#include <deal.II/matrix_free/matrix_free.h>

#include <boost/container/static_vector.hpp>

namespace ledg::internal
{
  /// The weak form in MatrixFree's loops, with one cell or face in each lane of Number.
  template <int dim, unsigned int n_fields, typename Number>
  class MatrixFreeBending : public Bending
  {
  public:
    /// Sets up MatrixFree, and the geometry of each batch of faces.
    MatrixFreeBending(const Space &space, const Grid<dim> &grid, const Scheme &scheme)
      : Bending(space, scheme)
      , form(scheme)
    {
      using namespace dealii;
      typename Data::AdditionalData options;
      options.tasks_parallel_scheme             = Data::AdditionalData::none;
      options.overlap_communication_computation = false;
      options.mapping_update_flags              = update_gradients | update_JxW_values;
      options.mapping_update_flags_inner_faces =
        options.mapping_update_flags_boundary_faces =
          update_gradients | update_JxW_values | update_normal_vectors;
      data.reinit(*grid.mapping,
                  grid.dofs,
                  AffineConstraints<double>(),
                  QGauss<1>(space.degree + 1),
                  options);
      partitioner = data.get_vector_partitioner();
      for (unsigned int f = field::v; f < n_fields; ++f)
        integrals[f] = make_field();

      faces.resize(data.n_inner_face_batches() + data.n_boundary_face_batches());
      for (unsigned int batch = 0; batch < faces.size(); ++batch)
        for (unsigned int lane = 0; lane < data.n_active_entries_per_face_batch(batch);
             ++lane)
          {
            const auto [cell, face]     = data.get_face_iterator(batch, lane);
            const FaceGeometry geometry = face_geometry(space.mesh, scheme, *cell, face);
            faces[batch].side[lane]     = geometry.side;
            faces[batch].inverse_size[lane]  = geometry.inverse_size;
            faces[batch].spring_factor[lane] = geometry.spring_factor;
            if (geometry.fixes[0] + geometry.fixes[1] > 0)
              for (const unsigned int k : {0, 1})
                supported.try_emplace(batch, std::array{Number(0.), Number(0.)})
                  .first->second[k][lane] = geometry.fixes[k];
          }
    }

    std::string
    description() const override
    {
      return concat("matrix-free, ", Number::size(), " SIMD lanes");
    }

  private:
    using Data           = dealii::MatrixFree<dim, double, Number>;
    using Form           = WeakForm<dim, n_fields, Number>;
    using Jets           = typename Form::Jets;
    using Range          = std::pair<unsigned int, unsigned int>;
    using Flags          = dealii::EvaluationFlags::EvaluationFlags;
    using CellEvaluation = dealii::FEEvaluation<dim, -1, 0, 1, double, Number>;
    using FaceEvaluation = dealii::FEFaceEvaluation<dim, -1, 0, 1, double, Number>;

    /// All fields on a batch of cells, or on one side of a batch of faces. Only faces
    /// need values, and only their springs need u.
    template <typename Evaluation>
    class Batch
    {
    public:
      template <typename... Side>
      Batch(MatrixFreeBending &owner, const Inputs &inputs, const Side... side)
        : owner(owner)
        , inputs(inputs)
      {
        for (unsigned int f = 0; f < n_fields; ++f)
          fields.emplace_back(owner.data, side...);
      }

      /// Evaluates the fields on a @p batch.
      void
      read(const unsigned int batch, const bool with_u)
      {
        for (unsigned int f = 0; f < n_fields; ++f)
          {
            present[f] = inputs[f] != nullptr && (f != field::u || with_u);
            if (present[f] || f != field::u)
              fields[f].reinit(batch);
            if (present[f])
              {
                fields[f].read_dof_values(*inputs[f]);
                fields[f].evaluate(flags);
              }
          }
      }

      /// The fields at a quadrature point.
      DEAL_II_ALWAYS_INLINE inline Jets
      get(const unsigned int point) const
      {
        Jets jets;
#pragma GCC unroll 5
        for (unsigned int f = 0; f < n_fields; ++f)
          if (present[f])
            {
              if constexpr (on_face)
                jets[f].value = fields[f].get_value(point);
              jets[f].gradient = fields[f].get_gradient(point);
            }
        return jets;
      }

      /// Takes what multiplies the test functions there.
      DEAL_II_ALWAYS_INLINE inline void
      submit(const Jets &jets, const unsigned int point)
      {
#pragma GCC unroll 4
        for (unsigned int f = field::v; f < n_fields; ++f)
          {
            if constexpr (on_face)
              fields[f].submit_value(jets[f].value, point);
            fields[f].submit_gradient(jets[f].gradient, point);
          }
      }

      /// Integrates that, and adds it to the `integrals`.
      void
      write()
      {
        for (unsigned int f = field::v; f < n_fields; ++f)
          {
            fields[f].integrate(flags);
            fields[f].distribute_local_to_global(owner.integrals[f]);
          }
      }

      /// The evaluator of v, for the geometry.
      const Evaluation *
      operator->() const
      {
        return &fields[field::v];
      }

    private:
      static constexpr bool on_face = std::is_same_v<Evaluation, FaceEvaluation>;
      static constexpr auto flags =
        Flags(dealii::EvaluationFlags::gradients +
              (on_face ? dealii::EvaluationFlags::values : 0));

      MatrixFreeBending &owner;
      const Inputs      &inputs;
      /// In place, because FEFaceEvaluation cannot be copied.
      boost::container::static_vector<Evaluation, n_fields> fields;
      std::array<bool, n_fields>                            present{};
    };

    void
    prepare(const Inputs &inputs) override
    {
      Batch<CellEvaluation> cell(*this, inputs);
      Batch<FaceEvaluation> here(*this, inputs, true);
      Batch<FaceEvaluation> there(*this, inputs, false);

      // The sweep has exchanged the ghosts, so the loop is given no vectors.
      int nothing = 0;
      data.template loop<int, int>(
        [&](const Data &, int &, const int &, const Range &range) {
          cell_terms(cell, range);
        },
        [&](const Data &, int &, const int &, const Range &range) {
          face_terms(here, there, range);
        },
        [&](const Data &, int &, const int &, const Range &range) {
          edge_terms(here, range);
        },
        nothing,
        0);
      for (unsigned int f = field::v; f < n_fields; ++f)
        integrals[f].compress(dealii::VectorOperation::add);
    }

    /// The loop over a @p range of batches of cells.
    void
    cell_terms(Batch<CellEvaluation> &cell, const Range &range) const
    {
      for (unsigned int batch = range.first; batch < range.second; ++batch)
        {
          cell.read(batch, false);
          for (unsigned int p = 0; p < cell->n_q_points; ++p)
            cell.submit(form.cell(cell.get(p)), p);
          cell.write();
        }
    }

    /// The geometry at one point of a batch of faces.
    DEAL_II_ALWAYS_INLINE inline typename Form::Face
    face_at(const Batch<FaceEvaluation> &here,
            const unsigned int           batch,
            const unsigned int           point) const
    {
      return {normal_of(*here.operator->(), point),
              faces[batch].side,
              faces[batch].inverse_size,
              faces[batch].spring_factor};
    }

    /// The loop over a @p range of batches of interior faces.
    void
    face_terms(Batch<FaceEvaluation> &here,
               Batch<FaceEvaluation> &there,
               const Range           &range) const
    {
      const FaceLaw &law = scheme.interior;
      for (unsigned int batch = range.first; batch < range.second; ++batch)
        {
          const auto support = supported.find(batch);
          const bool with_u =
            law.has_springs() || (support != supported.end() && scheme.has_springs);
          here.read(batch, with_u);
          there.read(batch, with_u);
          const auto integrate = [&](const auto &terms_at) {
            for (unsigned int p = 0; p < here->n_q_points; ++p)
              {
                const std::array<Jets, 2> terms =
                  terms_at(face_at(here, batch, p), here.get(p), there.get(p));
                here.submit(terms[0], p);
                there.submit(terms[1], p);
              }
          };
          if (support == supported.end())
            integrate([&](const auto &face, const Jets &a, const Jets &b) {
              return form.face(law, face, a, b);
            });
          else
            integrate([&](const auto &face, const Jets &a, const Jets &b) {
              return form.supported_face(law, face, support->second, scheme.clamp, a, b);
            });
          here.write();
          there.write();
        }
    }

    /// The loop over a @p range of batches of boundary faces.
    void
    edge_terms(Batch<FaceEvaluation> &here, const Range &range) const
    {
      for (unsigned int batch = range.first; batch < range.second; ++batch)
        {
          const FaceLaw &law = scheme.edges.at(data.get_boundary_id(batch));
          here.read(batch, law.has_springs());
          for (unsigned int p = 0; p < here->n_q_points; ++p)
            here.submit(form.face(law, face_at(here, batch, p), here.get(p), Jets())[0],
                        p);
          here.write();
        }
    }

    /// Divides the integrals by the mass, and clears them while they are in the cache.
    void
    compute(const Inputs & /*inputs*/, const Chunk &chunk, const Rates &rates) override
    {
      const double *mass = space.mass(chunk);
      for (unsigned int f = field::v; f < n_fields; ++f)
        {
          double *integral = integrals[f].begin() + chunk.first;
          double *rate     = rates[f];
#pragma omp simd
          for (std::size_t i = 0; i < chunk.size; ++i)
            {
              rate[i]     = integral[i] / mass[i];
              integral[i] = 0;
            }
        }
    }

    /// The FaceGeometry of a batch of faces.
    struct FaceBatch
    {
      Number side          = 0.;
      Number inverse_size  = 0.;
      Number spring_factor = 0.;
    };

    Form                             form;
    Data                             data;
    dealii::AlignedVector<FaceBatch> faces;
    std::array<Field, n_fields>      integrals;
    /// FaceGeometry::fixes, for the batches that have a supported face.
    std::map<unsigned int, std::array<Number, 2>> supported;
  };
} // namespace ledg::internal

#endif
