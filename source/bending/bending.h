#ifndef ledg_bending_bending_h
#define ledg_bending_bending_h

#include "bending/vertex_terms.h"
#include "scheme/scheme.h"
#include "space/space.h"
#include "space/state.h"

namespace ledg::internal
{
  /// The bending term's share in the rates of v and of the curvature, with no matrix.
  class Bending
  {
  public:
    /// Null stands for zero.
    using Inputs = std::array<const Field *, max_fields>;
    /// One chunk of each field's rate.
    using Rates    = std::array<double *, max_fields>;
    using Consumer = std::function<void(const Chunk &, const Rates &)>;

    Bending(const Space &space, const Scheme &scheme);

    virtual ~Bending() = default;

    /// Passes the rates of all fields but u to @p consume, chunk by chunk, so that it
    /// finds them in the cache. It may change them, but not the inputs.
    void
    sweep(const Inputs &inputs, const Consumer &consume);

    /// See Costs.
    double
    sweep_cost() const;

    /// The component @p f of D moduli κ in a chunk, for a material of any kind. That is
    /// minus a bending moment.
    void
    moment(unsigned int f, const State &state, const Chunk &chunk, double *values) const;

    /// ∫ κ · D moduli κ', for the curvatures of two states, over all ranks.
    double
    product(const State &a, const State &b) const;

    /// Zero, with room for the neighbours' values on other ranks.
    Field
    make_field() const;

    State
    make_state() const;

    /// For a run's header.
    virtual std::string
    description() const = 0;

    const Space &space;
    const Scheme scheme;
    VertexTerms  vertex_terms;

  protected:
    /// Of a sweep, against that of MatrixFree.
    virtual double
    relative_cost() const
    {
      return 1;
    }

    /// Called once a sweep, before any chunk.
    virtual void
    prepare(const Inputs &inputs);

    virtual void
    compute(const Inputs &inputs, const Chunk &chunk, const Rates &rates) = 0;

    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;

  private:
    /// With the moments in the place of the curvature.
    Inputs
    weighted(Inputs inputs);

    State                         moments;
    dealii::AlignedVector<double> storage;
  };

  /// For any mesh and model.
  std::shared_ptr<Bending>
  make_matrix_free_bending(const Space &space, const Scheme &scheme);

  /// For the meshes whose faces deal.II 9.4's MatrixFree loses: those with several levels
  /// on a beam, or with periodic faces. It keeps MeshWorker's tables.
  std::shared_ptr<Bending>
  make_tabulated_bending(const Space &space, const Scheme &scheme);

  /// For the biharmonic model on a box, where the operator is a sum of 1D block stencils.
  std::shared_ptr<Bending>
  make_box_bending(const Space &space, const Scheme &scheme);
} // namespace ledg::internal

#endif
