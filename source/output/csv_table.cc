#include "output/csv_table.h"

#include "base/collective.h"
#include "base/text.h"
#include "output/directory.h"
#include "output/files.h"

#include <ledg/base/errors.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    /// Up to so many bytes, a checkpoint holds the text itself, and each row is written
    /// at once.
    constexpr std::size_t longest_text = 100000;

    /// The value with this @p name, which is most likely at this @p index; or NaN.
    double
    value_in(const Row &row, const std::string &name, const std::size_t index)
    {
      if (index < row.size() && row[index].first == name)
        return row[index].second;
      for (const auto &[column, value] : row)
        if (column == name)
          return value;
      return std::nan("");
    }

    std::uint32_t
    continued(const std::uint32_t checksum, const std::string_view bytes)
    {
      // Without reflections, the remainder is the checksum.
      boost::crc_optimal<32, 0x04C11DB7> crc(checksum);
      crc.process_bytes(bytes.data(), bytes.size());
      return crc.checksum();
    }
  } // namespace

  CsvTable::CsvTable(std::optional<std::filesystem::path> path,
                     MPI_Comm                             communicator,
                     const Mark                          &earlier)
    : path(std::move(path))
    , communicator(communicator)
  {
    if (this->path)
      on_root(communicator, [&] { take_up(earlier); });
    was_lost = on_any_rank(was_lost, communicator);
  }

  void
  CsvTable::take_up(const Mark &earlier)
  {
    std::string heading = earlier.text.substr(0, earlier.text.find('\n'));
    if (earlier.text.empty() && earlier.bytes > 0)
      {
        std::ifstream file(*path, std::ios::binary);
        std::getline(file, heading);
        file.seekg(0);
        std::string block(1 << 16, ' ');
        while (written.bytes < earlier.bytes)
          {
            const std::uint64_t n =
              std::min<std::uint64_t>(block.size(), earlier.bytes - written.bytes);
            if (!file.read(block.data(), static_cast<std::streamsize>(n)))
              break;
            written.checksum = continued(written.checksum, {block.data(), n});
            written.bytes += n;
          }
        was_lost = written.bytes != earlier.bytes || written.checksum != earlier.checksum;
        if (!was_lost)
          {
            std::filesystem::resize_file(*path, earlier.bytes);
            columns = split(heading, ',');
            return;
          }
        set_file_aside(*path);
      }
    columns = split(was_lost ? "" : heading, ',');
    written = {earlier.text, earlier.text.size(), continued(0, earlier.text)};
    write_file(*path, earlier.text);
  }

  CsvTable::~CsvTable()
  {
    try
      {
        flush();
      }
    catch (const RunError &error)
      {
        std::cerr << "Warning: " << error.what() << '\n';
      }
  }

  void
  CsvTable::add(const Row &row)
  {
    if (!path)
      return;
    on_root(communicator, [&] {
      if (columns.empty())
        {
          for (const auto &[name, value] : row)
            columns.push_back(name);
          pending = join(columns, ",") + '\n';
        }
      for (std::size_t i = 0; i < columns.size(); ++i)
        {
          pending += full_precision(value_in(row, columns[i], i));
          pending += i + 1 < columns.size() ? ',' : '\n';
        }
      if (written.bytes < longest_text || since_flush.seconds() > 0.1)
        flush();
    });
  }

  void
  CsvTable::flush()
  {
    if (pending.empty())
      return;
    const std::string lines = std::exchange(pending, {});
    OutputFile        file(*path, "ab");
    file.write(lines);
    file.flush();
    written.bytes += lines.size();
    written.checksum = continued(written.checksum, lines);
    if (written.bytes <= longest_text)
      written.text += lines;
    else
      written.text.clear();
    since_flush = {};
  }

  CsvTable::Mark
  CsvTable::sync()
  {
    on_root(communicator, [this] {
      flush();
      sync_path(*path);
    });
    return written;
  }
} // namespace ledg::internal
