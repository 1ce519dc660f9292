#include "output/frames.h"

#include "base/collective.h"
#include "base/text.h"
#include "base/with_constant.h"
#include "output/directory.h"
#include "output/files.h"

#include <deal.II/base/data_out_base.h>

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// A file holds its cells in pieces of about this many points, so that writing a
    /// large run takes little memory. DataOut would copy the whole solution several
    /// times.
    constexpr std::size_t piece_points = 50000;

    std::string
    frame_name(const std::size_t number)
    {
      return concat("solution-", std::setw(4), std::setfill('0'), number);
    }

    constexpr std::string_view list_end = "  </Collection>\n</VTKFile>\n";

    std::string
    list_entry(const FrameList::value_type &frame)
    {
      return concat(R"(    <DataSet timestep=")",
                    std::setprecision(12),
                    frame.first,
                    R"(" group="" part="0" file=")",
                    frame.second,
                    "\"/>\n");
    }

    Rule
    equally_spaced(const unsigned int n_intervals)
    {
      Rule rule{{}, std::vector(n_intervals + 1, 0.)};
      for (unsigned int i = 0; i <= n_intervals; ++i)
        rule.points.push_back(1. * i / n_intervals);
      return rule;
    }

    template <int dim>
    void
    add_patches(const CellQuadrature                   &points,
                const Chunk                            &chunk,
                const std::vector<std::vector<double>> &quantities,
                std::vector<DataOutBase::Patch<dim>>   &patches)
    {
      const std::size_t n           = points.size(chunk) / chunk.n_cells;
      const auto        coordinates = points.coordinates(chunk);
      for (std::size_t first = 0; first < points.size(chunk); first += n)
        {
          DataOutBase::Patch<dim> &patch = patches.emplace_back();
          patch.reference_cell           = ReferenceCells::get_hypercube<dim>();
          patch.n_subdivisions           = points.rule.points.size() - 1;
          patch.points_are_available     = true;
          patch.data.reinit(quantities.size() + dim, n);
          for (std::size_t k = 0; k < quantities.size() + dim; ++k)
            std::copy_n((k < quantities.size() ? quantities[k].data() :
                                                 coordinates[k - quantities.size()]) +
                          first,
                        n,
                        &patch.data(k, 0));
        }
    }
  } // namespace

  // deal.II 9.4 cannot write lines of high order, so a beam gets many short ones.
  Frames::Frames(const Space          &space,
                 const Resultants     &resultants,
                 std::filesystem::path directory,
                 const bool            high_order,
                 FrameList             earlier)
    : list(std::move(earlier))
    , space(space)
    , resultants(resultants)
    , directory(std::move(directory))
    , high_order(high_order && space.dim > 1)
    , points(
        space,
        equally_spaced(space.dim == 1 && high_order ? 4 * space.degree : space.degree))
    , names{"u", "v", "w"}
  {
    names.insert(names.end(), resultants.names.begin(), resultants.names.end());
    if (resultants.intensity_name() == "stress")
      names.emplace_back("stress");

    on_root(space.communicator, [this] {
      if (!list.empty())
        write_list();
      set_later_frames_aside(this->directory, list.size());
    });
  }

  void
  Frames::write(const double time, const Snapshot &snapshot)
  {
    const unsigned int n_ranks = Utilities::MPI::n_mpi_processes(space.communicator);
    const std::string  name    = frame_name(list.size());
    std::vector<std::string> files;
    files.reserve(n_ranks);
    for (unsigned int rank = 0; rank < n_ranks; ++rank)
      files.push_back(n_ranks == 1 ? name + ".vtu" : concat(name, '.', rank, ".vtu"));

    unsynced.push_back(files[Utilities::MPI::this_mpi_process(space.communicator)]);
    fail_together(space.communicator, [&] {
      with_constant<1, 3>(space.dim, [&](auto dim) {
        write_own_cells<dim>(snapshot, directory / unsynced.back());
      });
    });

    list.emplace_back(time, name + (n_ranks == 1 ? ".vtu" : ".pvtu"));
    on_root(space.communicator, [&] {
      if (n_ranks > 1)
        {
          DataOutBase::VtkFlags flags;
          flags.print_date_and_time = false;
          std::ostringstream text;
          DataOutBase::write_pvtu_record(text, files, names, {}, flags);
          write_file(directory / list.back().second, text.str());
          unsynced.push_back(list.back().second);
        }
      if (list.size() == 1)
        return write_list();
      // Writing the whole list for each frame would cost the square of their number.
      OutputFile file(directory / "solution.pvd", "r+b");
      file.back_up(list_end.size());
      file.write(list_entry(list.back()).append(list_end));
      file.flush();
    });
  }

  void
  Frames::sync()
  {
    fail_together(space.communicator, [this] {
      for (const std::string &file : std::exchange(unsynced, {}))
        sync_path(directory / file);
      sync_path(directory);
    });
  }

  template <int dim>
  void
  Frames::write_own_cells(const Snapshot              &snapshot,
                          const std::filesystem::path &path) const
  {
    DataOutBase::VtkFlags flags;
    flags.print_date_and_time      = false;
    flags.compression_level        = decltype(flags.compression_level)::best_speed;
    flags.write_higher_order_cells = high_order;

    AtomicFile         file(path);
    std::ostringstream text;
    DataOutBase::write_vtu_header(text, flags);
    std::vector<DataOutBase::Patch<dim>> patches;
    const auto                           write_piece = [&] {
      DataOutBase::write_vtu_main(patches, names, {}, flags, text);
      file.write(text.str());
      text.str("");
      patches.clear();
    };
    for (const Chunk &chunk : space.chunks)
      {
        if (!patches.empty() && patches.size() * patches[0].data.n_cols() > piece_points)
          write_piece();
        add_patches(points, chunk, quantities(snapshot, chunk), patches);
      }
    write_piece();
    DataOutBase::write_vtu_footer(text);
    file.write(text.str());
    file.commit();
  }

  std::vector<std::vector<double>>
  Frames::quantities(const Snapshot &snapshot, const Chunk &chunk) const
  {
    Resultants::Arrays values;
    for (const std::vector<double> &nodal : resultants.at_nodes(snapshot, chunk))
      points.interpolate(
        chunk, nodal.data(), values.emplace_back(points.make_array()).data());
    if (names.back() == "stress")
      {
        values.push_back(points.make_array());
        for (std::size_t p = 0; p < points.size(chunk); ++p)
          values.back()[p] = resultants.intensity(values, p);
      }
    values.insert(values.begin(), field::w + 1, points.make_array());
    for (unsigned int f = 0; f <= field::w; ++f)
      points.interpolate(
        chunk, snapshot.state().block(f).begin() + chunk.first, values[f].data());
    return values;
  }

  void
  Frames::write_list() const
  {
    std::string text = "<?xml version=\"1.0\"?>\n"
                       "<VTKFile type=\"Collection\" version=\"0.1\" "
                       "ByteOrder=\"LittleEndian\">\n  <Collection>\n";
    for (const auto &frame : list)
      text += list_entry(frame);
    write_file(directory / "solution.pvd", text.append(list_end));
  }
} // namespace ledg::internal
