#include "postprocess/resultants.h"

#include "base/arrays.h"

namespace ledg::internal
{
  namespace
  {
    double
    von_mises(const double xx, const double yy, const double xy)
    {
      return std::sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy);
    }

    double
    largest_principal_size(const double xx, const double yy, const double xy)
    {
      return std::abs(xx + yy) / 2 + std::sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    }
  } // namespace
  Resultants::Resultants(const std::shared_ptr<const Bending> &bending,
                         const bool                            has_membrane,
                         const std::shared_ptr<const Section> &section)
    : bending(bending)
    , has_membrane(has_membrane)
    , section(section)
  {
    const unsigned int dim = bending->space.dim;
    if (dim > 1 && bending->scheme.n_fields < max_fields)
      return;
    n_parts        = dim == 1 ? 1 : 3;
    const auto add = [&](const std::string &symbol, const bool is_tensor) {
      const std::size_t    first = names.size();
      constexpr std::array of_tensor{"xx", "yy", "xy"};
      constexpr std::array of_vector{"x", "y"};
      for (std::size_t k = 0; k < (is_tensor ? n_parts : dim); ++k)
        names.push_back(symbol + (is_tensor ? of_tensor[k] : of_vector[k]));
      return first;
    };
    add("M", true);
    shears            = add("Q", false);
    stresses          = section ? add("S", true) : 0;
    forces            = has_membrane ? add("N", true) : 0;
    membrane_stresses = section && has_membrane ? add("T", true) : 0;
  }

  Resultants::Arrays
  Resultants::at_nodes(const Snapshot &snapshot,
                       const Chunk    &chunk,
                       const bool      with_shear) const
  {
    Arrays values(names.size(), std::vector<double>(chunk.size));
    for (unsigned int k = 0; k < n_parts; ++k)
      {
        bending->moment(field::w + k, snapshot.state(), chunk, values[k].data());
        scale(-1, chunk.size, values[k].data());
      }
    // The first two fields' moments are (Mxx ± Myy) / 2.
    for (std::size_t p = 0; n_parts > 1 && p < chunk.size; ++p)
      std::tie(values[0][p], values[1][p]) =
        std::pair(values[0][p] + values[1][p], values[0][p] - values[1][p]);

    // Q = div M: Qx = ∂ₓ Mxx + ∂ᵧ Mxy, and Qy = ∂ₓ Mxy + ∂ᵧ Myy.
    const unsigned int dim = bending->space.dim;
    for (unsigned int k = 0; with_shear && k < n_parts; ++k)
      {
        if (!gradient)
          gradient.emplace(bending->space);
        const auto slopes = (*gradient)(chunk, values[k].data());
        for (unsigned int d = 0; d < dim; ++d)
          if (k == d || k == 2)
            add_multiple(1,
                         slopes[k == d ? d : 1 - d].data(),
                         chunk.size,
                         values[shears + d].data());
      }

    // On the surface, S = 6 M / (width × thickness²). Across the section, T = N / area.
    for (std::size_t k = 0; k < n_parts; ++k)
      for (std::size_t p = 0; p < chunk.size && (section || has_membrane); ++p)
        {
          const double thickness = section ? section->thickness[chunk.first + p] : 1;
          const double area = section ? section->width[chunk.first + p] * thickness : 1;
          if (section)
            values[stresses + k][p] = 6 * values[k][p] / (area * thickness);
          if (has_membrane)
            values[forces + k][p] = snapshot.membrane[k][chunk.first + p];
          if (section && has_membrane)
            values[membrane_stresses + k][p] = values[forces + k][p] / area;
        }
    return values;
  }

  NamedValues
  Resultants::at(const Probes &points, const Snapshot &snapshot) const
  {
    const Arrays values = points.read(
      names.size(), [&](const Chunk &cell) { return at_nodes(snapshot, cell); });
    NamedValues named;
    named.reserve(values.size() + 1);
    for (std::size_t k = 0; k < values.size(); ++k)
      named.emplace_back(names[k], values[k]);
    if (intensity_name() == "stress")
      {
        std::vector<double> &stress =
          named.emplace_back("stress", std::vector<double>()).second;
        for (std::size_t p = 0; p < points.points.size(); ++p)
          stress.push_back(intensity(values, p));
      }
    return named;
  }

  double
  Resultants::stress_per_moment(const std::size_t cell) const
  {
    if (!section)
      return 1;
    const auto &[thickness, width] = *section;
    const std::size_t n_nodes      = bending->space.unknowns_per_cell;
    double            largest      = 0;
    for (std::size_t node = cell * n_nodes; node < (cell + 1) * n_nodes; ++node)
      largest = std::max(largest, 6 / (width[node] * std::pow(thickness[node], 2)));
    return largest;
  }

  std::string
  Resultants::intensity_name() const
  {
    return names.empty() ? "" : section ? "stress" : "moment";
  }

  std::vector<std::size_t>
  Resultants::intensity_parts() const
  {
    std::vector<std::size_t> parts;
    for (std::size_t k = 0; k < n_parts; ++k)
      {
        parts.push_back(stresses + k);
        if (membrane_stresses > 0)
          parts.push_back(membrane_stresses + k);
      }
    return parts;
  }

  double
  Resultants::intensity(const Arrays &quantities, const std::size_t point) const
  {
    double largest = 0;
    for (const double side : {1., -1.})
      {
        std::array<double, 3> tensor{};
        for (std::size_t k = 0; k < n_parts; ++k)
          tensor[k] =
            side * quantities[stresses + k][point] +
            (membrane_stresses > 0 ? quantities[membrane_stresses + k][point] : 0);
        const auto [xx, yy, xy] = tensor;
        largest                 = std::max(
          largest, section ? von_mises(xx, yy, xy) : largest_principal_size(xx, yy, xy));
        if (membrane_stresses == 0)
          break;
      }
    return largest;
  }
} // namespace ledg::internal
