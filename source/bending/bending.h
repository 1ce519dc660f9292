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
    /// The fields that a sweep reads. Null stands for zero.
    using Inputs = std::array<const Field *, max_fields>;
    /// One chunk of each field's rate.
    using Rates    = std::array<double *, max_fields>;
    using Consumer = std::function<void(const Chunk &, const Rates &)>;

    /// Finds the vertex terms. A derived class sets the `partitioner`.
    Bending(const Space &space, const Scheme &scheme);

    virtual ~Bending() = default;

    /// One pass over the mesh. @p consume gets the rates of all fields but u, chunk by
    /// chunk, while they are in the cache. It may change the rates, but not the inputs.
    void
    sweep(const Inputs &inputs, const Consumer &consume);

    /// The work of one sweep, in the units of Costs.
    double
    sweep_cost() const;

    /// The component @p f of D moduli κ in a chunk, for a material of any kind. That is
    /// minus a bending moment.
    void
    moment(unsigned int f, const State &state, const Chunk &chunk, double *values) const;

    /// ∫ κ · D moduli κ', for the curvatures of two states, over all ranks.
    double
    product(const State &a, const State &b) const;

    /// A field of zeros, with room for the neighbours' values on other ranks.
    Field
    make_field() const;

    /// A state of such fields.
    State
    make_state() const;

    /// How the term is evaluated, for a run's header.
    virtual std::string
    description() const = 0;

    const Space &space;
    const Scheme scheme;
    VertexTerms  vertex_terms;

  protected:
    /// The work of a sweep, over that of MatrixFree.
    virtual double
    relative_cost() const
    {
      return 1;
    }

    /// Does what cannot be done chunk by chunk. It is called once a sweep.
    virtual void
    prepare(const Inputs &inputs);

    /// Sets the @p rates of one chunk, without the vertex terms.
    virtual void
    compute(const Inputs &inputs, const Chunk &chunk, const Rates &rates) = 0;

    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;

  private:
    /// The @p inputs with the moments in the place of the curvature.
    Inputs
    weighted(Inputs inputs);

    State                         moments;
    dealii::AlignedVector<double> storage;
  };

  /// The term by deal.II's MatrixFree, for any mesh and model.
  std::shared_ptr<Bending>
  make_matrix_free_bending(const Space &space, const Scheme &scheme);

  /// The term by tables of shape functions, for the meshes whose faces deal.II 9.4's
  /// MatrixFree loses: those with several levels on a beam, or with periodic faces.
  std::shared_ptr<Bending>
  make_tabulated_bending(const Space &space, const Scheme &scheme);

  /// The term as a sum of 1D block stencils, for the biharmonic model on a box.
  std::shared_ptr<Bending>
  make_box_bending(const Space &space, const Scheme &scheme);
} // namespace ledg::internal

#endif
