#include "output/files.h"

#include <ledg/base/errors.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace ledg::internal
{
  OutputFile::OutputFile(std::filesystem::path path, const char *mode)
    : path(std::move(path))
    , file(std::fopen(this->path.c_str(), mode), std::fclose)
  {
    require(file != nullptr);
  }

  void
  OutputFile::write(const std::string_view bytes)
  {
    require(std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size());
  }

  void
  OutputFile::back_up(const std::size_t n_bytes)
  {
    require(std::fseek(file.get(), -static_cast<long>(n_bytes), SEEK_END) == 0);
  }

  void
  OutputFile::flush()
  {
    require(std::fflush(file.get()) == 0);
  }

  void
  OutputFile::sync()
  {
    flush();
    require(fsync(fileno(file.get())) == 0);
  }

  void
  OutputFile::require(const bool success) const
  {
    if (!success)
      throw RunError("Cannot write " + path.string() + ": " + std::strerror(errno));
  }

  AtomicFile::AtomicFile(const std::filesystem::path &path)
    : OutputFile(path.string() + suffix)
    , target(path)
  {}

  AtomicFile::~AtomicFile()
  {
    std::error_code ignored;
    std::filesystem::remove(target.string() + suffix, ignored);
  }

  void
  AtomicFile::commit()
  {
    flush();
    move_file(target.string() + suffix, target);
  }

  void
  write_file(const std::filesystem::path &path, const std::string_view bytes)
  {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
  }

  void
  move_file(const std::filesystem::path &from, const std::filesystem::path &to)
  {
    std::error_code error;
    std::filesystem::rename(from, to, error);
    if (error)
      throw RunError("Cannot move " + from.string() + " to " + to.string() + ": " +
                     error.message());
  }

  void
  sync_path(const std::filesystem::path &path)
  {
    // The user may have removed a frame, and some file systems cannot sync a directory.
    const int  descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool synced =
      descriptor < 0 ? errno == ENOENT : fsync(descriptor) == 0 || errno == EINVAL;
    const int cause = errno;
    if (descriptor >= 0)
      close(descriptor);
    if (!synced)
      throw RunError("Cannot write " + path.string() + ": " + std::strerror(cause));
  }
} // namespace ledg::internal
