#include "output/history.h"

#include "base/collective.h"
#include "base/text.h"
#include "output/files.h"

#include <algorithm>

namespace ledg::internal
{
  History::History(std::filesystem::path path, MPI_Comm communicator, std::string earlier)
    : text(std::move(earlier))
    , path(std::move(path))
    , communicator(communicator)
  {
    on_root(communicator, [this] {
      if (!this->path.empty())
        write_file(this->path, text);
    });
  }

  void
  History::add(const Row &row)
  {
    if (path.empty())
      return;
    on_root(communicator, [&] {
      std::vector<std::string> names;
      std::vector<std::string> values;
      // A resumed history keeps the columns that it began with.
      const std::vector<std::string> known = split(text.substr(0, text.find('\n')), ',');
      for (const auto &[name, value] : row)
        if (known.empty() || std::find(known.begin(), known.end(), name) != known.end())
          {
            names.push_back(name);
            values.push_back(full_precision(value));
          }
      const std::string lines =
        (text.empty() ? join(names, ",") + '\n' : "") + join(values, ",") + '\n';
      text += lines;
      OutputFile file(path, "ab");
      file.write(lines);
      file.flush();
    });
  }
} // namespace ledg::internal
