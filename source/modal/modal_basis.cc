#include "modal/modal_basis.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/work.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  ModalBasis::ModalBasis(const Dynamics &dynamics, const std::vector<Mode> &modes)
    : linear(dynamics.linearized())
    , shapes(modes.size() * dynamics.space.n_unknowns)
  {
    for (const Mode &mode : modes)
      {
        const double norm = std::sqrt(linear.product(mode.shape, mode.shape));
        for (std::size_t i = 0; i < linear.space.n_unknowns; ++i)
          shapes[i * modes.size() + eigenvalues.size()] =
            mode.shape.local_element(i) / norm;
        eigenvalues.push_back(mode.frequency * mode.frequency);
        n_soft += mode.is_soft ? 1 : 0;
      }
  }

  std::size_t
  ModalBasis::size() const
  {
    return eigenvalues.size();
  }

  ModalBasis::Vector
  ModalBasis::coordinates(Field field) const
  {
    linear.multiply_by_inertia(field *= linear.equation.density);
    return forces(field.begin());
  }

  ModalBasis::Vector
  ModalBasis::forces(const double *load) const
  {
    count_work(cost_of_product());
    const Space &space = linear.space;
    Vector       sums(size());
    for (const Chunk &chunk : space.chunks)
      for (std::size_t i = 0; i < chunk.size; ++i)
        if (const double value = load[chunk.first + i]; value != 0)
          add_multiple(value * space.mass(chunk)[i] / linear.equation.density,
                       &shapes[(chunk.first + i) * size()],
                       size(),
                       sums.data());
    sum_in_place(sums, space.communicator);
    return sums;
  }

  Field
  ModalBasis::field_of(const Vector &q) const
  {
    count_work(cost_of_product());
    Field        field  = linear.bending->make_field();
    const Vector values = times(shapes, q);
    std::copy(values.begin(), values.end(), field.begin());
    return field;
  }

  double
  ModalBasis::cost_of_product() const
  {
    return static_cast<double>(linear.space.n_global_unknowns * (size() + 20)) / 4;
  }

  Field
  ModalBasis::shape(const std::size_t k) const
  {
    Field field = linear.bending->make_field();
    for (std::size_t i = 0; i < linear.space.n_unknowns; ++i)
      field.local_element(i) = shapes[i * size() + k];
    return field;
  }

  void
  ModalBasis::factor()
  {
    if (stiffness)
      return;
    stiffness.emplace(linear);
    // Round-off or compression may call for a larger shift, but it must stay below the
    // modes that are left out.
    shift = stiffness->scale;
    while (stiffness->factor(stiffness->offset + shift, false) != std::size_t{0} &&
           shift < eigenvalues.back())
      shift *= 30;
  }

  // The response s to the load, with the shift σ, is smooth. The load is (K + σ) s.
  std::pair<ModalBasis::Vector, Field>
  ModalBasis::split_support_load(const double *load)
  {
    factor();
    Field rest = linear.bending->make_field();
    // The operator has far less round-off than the factors.
    for (unsigned int round = 0; round < 3; ++round)
      {
        Field residual = rest;
        stiffness->apply(rest, stiffness->offset + shift, residual);
        add_multiple(
          -1 / linear.equation.density, load, linear.space.n_unknowns, residual.begin());
        stiffness->invert({residual.begin()});
        rest -= residual;
      }
    const Vector shares = coordinates(rest);
    rest -= field_of(shares);

    // Modes below the shift are exact themselves, and have next to no share.
    Vector sums = forces(load);
    for (std::size_t k = 0; k < size(); ++k)
      if (eigenvalues[k] > shift)
        sums[k] = shares[k] * (eigenvalues[k] + shift);

    Field push = rest;
    linear.multiply_by_inertia(push *= shift * linear.equation.density);
    rest += static_correction(push.begin());
    return {sums, rest};
  }

  Field
  ModalBasis::static_correction(const double *load)
  {
    factor();
    Field push = field_of(forces(load));
    linear.multiply_by_inertia(push *= -1);
    add_multiple(
      1 / linear.equation.density, load, linear.space.n_unknowns, push.begin());

    // The shift, which keeps rigid motions finite, is far below the other modes.
    // Iteration takes it back.
    Field rest = linear.bending->make_field();
    for (unsigned int round = 0; round < 4; ++round)
      {
        linear.multiply_by_inertia(rest);
        rest.sadd(shift, 1, push);
        stiffness->invert({rest.begin()});
        rest -= field_of(coordinates(rest));
      }
    return rest;
  }

  ModalBasis::Vector
  ModalBasis::damping() const
  {
    Vector images;
    for (std::size_t k = 0; k < size(); ++k)
      {
        const Field v     = shape(k);
        Field       force = linear.bending->make_field();
        linear.add_linear_terms(1 / linear.equation.density, {nullptr, &v}, force);
        for (const Chunk &chunk : linear.space.chunks)
          multiply_by(linear.space.mass(chunk), chunk.size, force.begin() + chunk.first);
        images.insert(images.end(), force.begin(), force.end());
      }
    const std::size_t n = linear.space.n_unknowns;
    Vector matrix = product_of({images.data(), size(), n}, {shapes.data(), n, size()});
    sum_in_place(matrix, linear.space.communicator);
    return matrix;
  }
} // namespace ledg::internal
