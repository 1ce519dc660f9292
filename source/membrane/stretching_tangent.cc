#include "membrane/stretching_tangent.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "space/dense.h"

namespace ledg::internal
{
  namespace
  {
    using Triple = Membrane::Triple;

    class Tangent : public LinearTerm
    {
    public:
      Tangent(std::shared_ptr<const Stretching> term, Stretching::Slopes at)
        : stretching(std::move(term))
        , membrane(*stretching->membrane)
        , space(stretching->gradient->space)
        , slopes(std::move(at))
        , forces(stretching->forces(1, slopes, slopes))
      {}

      void
      prepare(const Motion &motion) override
      {
        force.assign(space.n_unknowns, 0.);
        if (motion.u == nullptr)
          return;
        const Stretching::Slopes change = stretching->slopes(*motion.u, 0, 0);
        std::vector<double>      work   = stretching->work_on_slopes(forces, change);
        add_multiple(
          1,
          stretching->work_on_slopes(stretching->forces(2, slopes, change), slopes)
            .data(),
          work.size(),
          work.data());
        stretching->gradient->add_transposed(1, work, force.data());
      }

      void
      add(const Chunk &chunk,
          const double factor,
          const Motion & /*motion*/,
          double *out) override
      {
        add_multiple(factor, &force[chunk.first], chunk.size, out);
      }

      void
      add_energy(const Field &u, Energy &energy) override
      {
        prepare({&u});
        energy.stretching += space.product(u.begin(), force.data()) / 2;
      }

      void
      add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override
      {
        matrix.n_extras = membrane.fields.size;
        for (const std::size_t unknown : is_root(space.communicator) ?
                                           membrane.fields.unused :
                                           std::vector<std::size_t>())
          matrix.add_extras({unknown}, &factors.stiffness, {}, nullptr);
        stretching->gradient->for_each_group(
          [&](const LinearForms::Group &group, const std::size_t first_row) {
            add_cell(first_row / group.n_rows, group, factors.stiffness, matrix);
          });
      }

      /// A tilt stretches a bent plate that is held in the plane.
      void
      restrain(RigidMotions &motions) const override
      {
        if (membrane.is_held)
          make_tension(stretching->gradient, {{{1}, {1}, {0}}}, {})->restrain(motions);
      }

    private:
      /// What a change of the slope along @p d adds to the strain.
      Triple
      strain_of(const std::size_t point, const std::size_t d) const
      {
        return Membrane::strain_along(d, slopes[point][0], slopes[point][1]);
      }

      static double
      product(const Triple &a, const Triple &b)
      {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
      }

      /// The second derivative of a point's energy in the slopes along @p i and @p j,
      /// while p stays: the geometric stiffness Nᵢⱼ, and the material's.
      double
      slope_stiffness(const std::size_t point,
                      const std::size_t i,
                      const std::size_t j) const
      {
        const auto [mean, stretch, shear] = forces[point];
        const double normal               = i == 0 ? mean + stretch : mean - stretch;
        return (i == j ? normal : shear) +
               product(strain_of(point, i), membrane.stress(point, strain_of(point, j)));
      }

      void
      add_cell(const std::size_t         cell,
               const LinearForms::Group &group,
               const double              factor,
               MatrixAssembler          &matrix) const
      {
        const std::size_t n        = space.unknowns_per_cell;
        const std::size_t n_points = membrane.fields.n_points;
        const std::size_t height   = 2 * n_points;
        const std::size_t first    = cell * n_points;

        // The slopes at the points, from each cell's unknowns.
        std::vector<double> rows(group.cells.size() * height * n);
        for (std::size_t c = 0; c < group.cells.size(); ++c)
          multiply(
            DenseView{stretching->to_points.data(), group.n_rows, height}.transposed(),
            {&group.entries[c * group.n_rows * n], group.n_rows, n},
            &rows[c * height * n]);

        // The block of u with itself.
        const auto weigh = [&](const double *in, const std::size_t width, double *out) {
          std::fill_n(out, height * width, 0.);
          for (std::size_t p = 0; p < n_points; ++p)
            for (std::size_t i = 0; i < 2; ++i)
              for (std::size_t j = 0; j < 2; ++j)
                add_multiple(slope_stiffness(first + p, i, j),
                             in + (2 * p + j) * width,
                             width,
                             out + (2 * p + i) * width);
        };
        matrix.add_product(factor, group.cells, height, rows.data(), weigh);

        // That of p with u, by way of the slopes.
        const Membrane::Strains strains  = membrane.strains_in(cell);
        const std::size_t       n_extras = strains.unknowns.size();
        std::vector<double>     weights;
        weights.reserve(n_extras * height);
        for (std::size_t k = 0; k < strains.values.size(); ++k)
          for (std::size_t d = 0; d < 2; ++d)
            {
              const std::size_t point = first + k % n_points;
              weights.push_back(
                factor *
                product(strains.values[k], membrane.stress(point, strain_of(point, d))));
            }
        std::vector<double> coupling(group.cells.size() * n_extras * n);
        for (std::size_t c = 0; c < group.cells.size(); ++c)
          multiply({weights.data(), n_extras, height},
                   {&rows[c * height * n], height, n},
                   coupling.data() + c * n_extras * n);

        // That of p with itself.
        std::vector<double> own = membrane.matrix_of(cell, strains);
        scale(factor, own.size(), own.data());
        matrix.add_extras(strains.unknowns, own.data(), group.cells, coupling.data());
      }

      std::shared_ptr<const Stretching> stretching;
      const Membrane                   &membrane;
      const Space                      &space;
      Stretching::Slopes                slopes;
      Stretching::Triples               forces;
      std::vector<double>               force;
    };
  } // namespace

  std::shared_ptr<LinearTerm>
  make_stretching_tangent(std::shared_ptr<const Stretching> stretching,
                          Stretching::Slopes                slopes)
  {
    return std::make_shared<Tangent>(std::move(stretching), std::move(slopes));
  }
} // namespace ledg::internal
