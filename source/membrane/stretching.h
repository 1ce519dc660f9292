#ifndef ledg_membrane_stretching_h
#define ledg_membrane_stretching_h

#include "membrane/membrane.h"

namespace ledg::internal
{
  /// Von Kármán's term. Its energy is that of the membrane under the strain ½ G u ⊗ G u,
  /// for the discrete gradient G.
  class Stretching : public NonlinearTerm, public std::enable_shared_from_this<Stretching>
  {
  public:
    /// What moving supports add to G u at a time.
    using Tilt = std::function<std::vector<double>(double)>;

    /// Couples u to the @p membrane. @p tilt may be empty.
    Stretching(std::shared_ptr<const Membrane>    membrane,
               std::shared_ptr<const LinearForms> gradient,
               Tilt                               tilt);

    void
    prepare(const NonlinearArgument &argument) override;

    void
    add(const Chunk             &chunk,
        double                   factor,
        const NonlinearArgument &argument,
        double                  *out) override;

    void
    add_energy(double time, const Field &u, Energy &energy) override;

    std::shared_ptr<LinearTerm>
    linearized(const Field *u, double load_factor) override;

    /// A gradient at each of the membrane's points.
    using Slopes  = std::vector<std::array<double, 2>>;
    using Triples = Membrane::Triples;

    /// G u, with the share @p load_factor of the supports' tilt.
    Slopes
    slopes(const Field &u, double time, double load_factor) const;

    /// strain += factor × ½ sym(a ⊗ b).
    static void
    add_strain(double factor, const Slopes &a, const Slopes &b, Triples &strain);

    /// The membrane forces for the strain @p factor × ½ sym(a ⊗ b).
    Triples
    forces(double factor, const Slopes &a, const Slopes &b) const;

    /// The @p forces times the @p slopes, N ∇u, as work on the rows of G.
    std::vector<double>
    work_on_slopes(const Triples &forces, const Slopes &slopes) const;

    const std::shared_ptr<const Membrane>    membrane;
    const std::shared_ptr<const LinearForms> gradient;
    /// From a cell's rows of G to its Slopes.
    const std::vector<double> to_points;

  private:
    Tilt                tilt;
    std::vector<double> force;
  };
} // namespace ledg::internal

#endif
