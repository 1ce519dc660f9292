#include "output/checkpoint.h"

#include "base/collective.h"
#include "output/files.h"
#include "output/peak_json.h"
#include "space/sizes.h"

#include <ledg/base/errors.h>

#include <boost/crc.hpp>

#include <nlohmann/json.hpp>

#include <fstream>
#include <unordered_map>

namespace ledg::internal
{
  NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Schedule, first, last, start, end, nominal_step)
  NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Singularity, position, exponent, cause)
  NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Checkpoint,
                                                  parameters,
                                                  extensions,
                                                  schedule,
                                                  step,
                                                  initial_energy,
                                                  frames,
                                                  history,
                                                  scheme,
                                                  edges,
                                                  filter,
                                                  largest,
                                                  degree,
                                                  refined,
                                                  grid_lines,
                                                  follows_curvature,
                                                  keeps_old_cells,
                                                  refinements,
                                                  n_modes,
                                                  is_implicit,
                                                  longest_step,
                                                  singularities,
                                                  moment_jumps,
                                                  history_bytes,
                                                  history_checksum,
                                                  auxiliary,
                                                  model_error,
                                                  deflection,
                                                  stress_is_off,
                                                  slope_error,
                                                  tilt,
                                                  loads_seen,
                                                  loads_missed,
                                                  peaks_unsure_from,
                                                  largest_curvature,
                                                  doubtful_curvature)

  namespace
  {
    namespace fs = std::filesystem;
    using Json   = nlohmann::json;

    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
                  "checkpoints are little-endian");

    constexpr std::string_view heading       = "ledg checkpoint ";
    constexpr std::string_view format        = "1";
    constexpr const char      *newest_name   = "checkpoint.ledg";
    constexpr const char      *previous_name = "checkpoint.previous.ledg";

    Json
    layout_of(const Space &space, const State &state)
    {
      return {{"mesh", space.fingerprint},
              {"cells", space.n_global_cells},
              {"unknowns_per_cell", space.unknowns_per_cell},
              {"fields", state.n_blocks()}};
    }

    template <typename Value>
    std::string_view
    bytes_of(const Value *values, const std::size_t n = 1)
    {
      return {reinterpret_cast<const char *>(values), n * sizeof(Value)};
    }

    /// Passes the records of all ranks' cells to @p consume on rank 0, a chunk at a time.
    void
    gather_records(const Space                                 &space,
                   const State                                 &state,
                   const std::function<void(std::string_view)> &consume)
    {
      constexpr int tag  = 4711;
      const bool    root = is_root(space.communicator);
      std::string   records;
      for (const Chunk &chunk : space.chunks)
        {
          records.clear();
          for (std::size_t cell = chunk.first_cell;
               cell < chunk.first_cell + chunk.n_cells;
               ++cell)
            {
              records += bytes_of(&space.cell_keys[cell]);
              for (unsigned int f = 0; f < state.n_blocks(); ++f)
                records +=
                  bytes_of(state.block(f).begin() + cell * space.unknowns_per_cell,
                           space.unknowns_per_cell);
            }
          if (root)
            consume(records);
          else
            MPI_Ssend(records.data(),
                      static_cast<int>(records.size()),
                      MPI_CHAR,
                      0,
                      tag,
                      space.communicator);
        }

      if (!root)
        return;

      const std::size_t record_size =
        8 * (1 + state.n_blocks() * space.unknowns_per_cell);
      records.resize(space.chunk_cells * record_size);
      for (std::size_t n_cells = space.n_cells(); n_cells < space.n_global_cells;)
        {
          MPI_Status status;
          MPI_Recv(records.data(),
                   static_cast<int>(records.size()),
                   MPI_CHAR,
                   MPI_ANY_SOURCE,
                   tag,
                   space.communicator,
                   &status);
          int size = 0;
          MPI_Get_count(&status, MPI_CHAR, &size);
          consume(std::string_view(records).substr(0, size));
          n_cells += size / record_size;
        }
    }

    InputError
    damage_of(const fs::path &path)
    {
      const fs::path older = path.parent_path() / previous_name;
      return InputError{"The checkpoint " + path.string() + " is damaged or unreadable" +
                        (older != path && fs::exists(older) ?
                           ". Delete it to resume from " + older.string() + "." :
                           "")};
    }

    void
    require_intact(const fs::path &path)
    {
      std::ifstream file(path, std::ios::binary);
      std::string   first_line(32, '\0');
      file.read(first_line.data(), static_cast<std::streamsize>(first_line.size()));
      first_line = first_line.substr(0, first_line.find('\n'));
      if (!file || first_line.rfind(heading, 0) != 0)
        throw damage_of(path);
      if (first_line.substr(heading.size()) != format)
        throw InputError("The checkpoint " + path.string() +
                         " has a format that this version does not know. It is from a "
                         "newer ledg, or damaged.");

      file.seekg(0);
      boost::crc_32_type checksum;
      std::uint32_t      stored = 0;
      std::vector<char>  buffer(1 << 16);
      for (std::size_t left = fs::file_size(path) - sizeof(stored); left > 0;)
        {
          const std::size_t n = std::min(left, buffer.size());
          file.read(buffer.data(), static_cast<std::streamsize>(n));
          checksum.process_bytes(buffer.data(), n);
          left -= n;
        }
      if (!file.read(reinterpret_cast<char *>(&stored), sizeof(stored)) ||
          stored != checksum.checksum())
        throw damage_of(path);
    }

    /// Whether it has this @p step, and its steps are about those that the nominal one
    /// gives.
    bool
    is_possible(const Schedule &schedule, const std::uint64_t step)
    {
      const double span = schedule.end - schedule.start;
      if (!(schedule.first <= step && step <= schedule.last && schedule.start >= 0 &&
            span >= 0 && schedule.nominal_step > 0))
        return false;
      const auto   n_steps = static_cast<double>(schedule.last - schedule.first);
      const double nominal = span / schedule.nominal_step;
      return n_steps >= nominal / 2 && n_steps <= 2 * std::ceil(nominal);
    }

    /// Whether a run could have written it. The checksum does not show that.
    bool
    is_possible(const Checkpoint &checkpoint)
    {
      const auto rise = [](const std::vector<double> &lines) {
        return std::adjacent_find(lines.begin(), lines.end(), std::greater_equal<>()) ==
               lines.end();
      };
      return is_possible(checkpoint.schedule, checkpoint.step) &&
             checkpoint.degree <= max_degree && checkpoint.refinements <= 100 &&
             checkpoint.filter.size() % 2 == 0 &&
             (checkpoint.auxiliary.empty() || checkpoint.auxiliary.size() == 2) &&
             std::all_of(
               checkpoint.grid_lines.begin(), checkpoint.grid_lines.end(), rise);
    }

    /// Whether it has whole numbers wherever the @p model has. Others would be cast.
    bool
    has_whole_numbers(const Json &json, const Json &model)
    {
      if (model.is_number_unsigned())
        return json.is_number_unsigned();
      for (std::size_t i = 0;
           model.is_array() && !model.empty() && json.is_array() && i < json.size();
           ++i)
        if (!has_whole_numbers(json[i], model[std::min(i, model.size() - 1)]))
          return false;
      for (auto member = model.begin(); model.is_object() && member != model.end();
           ++member)
        if (json.contains(member.key()) &&
            !has_whole_numbers(json[member.key()], *member))
          return false;
      return true;
    }

    struct Header
    {
      Checkpoint checkpoint;
      Json       layout;
    };

    Header
    header_of(std::istream &file, const fs::path &path)
    {
      std::string line;
      std::getline(file, line);
      std::getline(file, line);
      try
        {
          // The depth is limited, for copying a value recurses.
          Json json = Json::parse(line, [](const int depth, Json::parse_event_t, Json &) {
            return depth < 10;
          });
          // A file without this key is from before drawings were graded.
          json.emplace("keeps_old_cells", true);
          Checkpoint model;
          model.refined  = {0};
          model.edges[0] = "";
          if (!has_whole_numbers(json, model))
            throw damage_of(path);
          if (Header header{json.get<Checkpoint>(), json.at("layout")};
              is_possible(header.checkpoint))
            return header;
        }
      catch (const Json::exception &)
        {
          // What the parser has to say would mean nothing to a user.
        }
      throw damage_of(path);
    }

    /// Every rank reads all records, and keeps those of its own cells. Says whether they
    /// were all there.
    bool
    read_records(std::istream &file, const Space &space, State &state)
    {
      std::unordered_map<std::uint64_t, std::size_t> cells;
      for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
        cells[space.cell_keys[cell]] = cell;

      const auto n_bytes =
        static_cast<std::streamsize>(space.unknowns_per_cell * sizeof(double));
      for (std::size_t record = 0; record < space.n_global_cells; ++record)
        {
          std::uint64_t key = 0;
          file.read(reinterpret_cast<char *>(&key), sizeof(key));
          const auto own = cells.find(key);
          for (unsigned int f = 0; f < state.n_blocks(); ++f)
            if (own == cells.end())
              file.ignore(n_bytes);
            else
              file.read(reinterpret_cast<char *>(state.block(f).begin() +
                                                 own->second * space.unknowns_per_cell),
                        n_bytes);
          if (own != cells.end())
            cells.erase(own);
        }
      return file && cells.empty();
    }
  } // namespace

  std::optional<fs::path>
  find_checkpoint(const fs::path &directory)
  {
    std::error_code error;
    for (const char *name : {newest_name, previous_name})
      if (fs::exists(directory / name, error))
        return directory / name;
    return std::nullopt;
  }

  void
  write_checkpoint(const fs::path   &directory,
                   const Checkpoint &checkpoint,
                   const Space      &space,
                   const State      &state)
  {
    std::optional<AtomicFile> file;
    boost::crc_32_type        checksum;
    // Rank 0 must go on receiving after a write has failed, and can report only then.
    std::exception_ptr failure;
    const auto         write = [&](const std::string_view bytes) {
      checksum.process_bytes(bytes.data(), bytes.size());
      try
        {
          if (!failure)
            file->write(bytes);
        }
      catch (const RunError &)
        {
          failure = std::current_exception();
        }
    };

    on_root(space.communicator, [&] {
      Json header      = checkpoint;
      header["layout"] = layout_of(space, state);
      file.emplace(directory / newest_name);
      write(std::string(heading).append(format) + '\n' +
            header.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
    });
    gather_records(space, state, write);
    on_root(space.communicator, [&] {
      const std::uint32_t sum = checksum.checksum();
      write(bytes_of(&sum));
      if (failure)
        std::rethrow_exception(failure);
      file->sync();
      if (fs::exists(directory / newest_name))
        move_file(directory / newest_name, directory / previous_name);
      file->commit();
      sync_path(directory);
    });
  }

  Checkpoint
  read_checkpoint_header(const fs::path &path, MPI_Comm communicator)
  {
    on_root(communicator, [&] { require_intact(path); });
    std::ifstream file(path, std::ios::binary);
    return header_of(file, path).checkpoint;
  }

  Checkpoint
  read_checkpoint(const fs::path                                &path,
                  const Space                                   &space,
                  const std::function<void(const Checkpoint &)> &accept,
                  State                                         &state)
  {
    on_root(space.communicator, [&] { require_intact(path); });

    Checkpoint checkpoint;
    fail_together(space.communicator, [&] {
      std::ifstream file(path, std::ios::binary);
      const Header  header = header_of(file, path);
      checkpoint           = header.checkpoint;
      accept(checkpoint);
      if (header.layout != layout_of(space, state))
        throw InputError("The checkpoint " + path.string() +
                         " belongs to a different problem: its mesh is another");
      if (!read_records(file, space, state))
        throw damage_of(path);
    });
    return checkpoint;
  }
} // namespace ledg::internal
