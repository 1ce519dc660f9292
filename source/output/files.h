#ifndef ledg_output_files_h
#define ledg_output_files_h

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace ledg::internal
{
  /// A file whose every failure is a RunError with the path and the cause.
  class OutputFile
  {
  public:
    explicit OutputFile(std::filesystem::path path, const char *mode = "wb");

    void
    write(std::string_view bytes);

    /// Goes on from @p n_bytes before the end.
    void
    back_up(std::size_t n_bytes);

    /// Hands the bytes to the system, so that they outlive the program.
    void
    flush();

    /// Waits until they are on the disk.
    void
    sync();

  private:
    void
    require(bool success) const;

    std::filesystem::path                            path;
    std::unique_ptr<std::FILE, int (*)(std::FILE *)> file;
  };

  /// Written under another name, so that @p path is never seen half done. Without
  /// commit(), nothing remains.
  class AtomicFile : public OutputFile
  {
  public:
    explicit AtomicFile(const std::filesystem::path &path);

    ~AtomicFile();

    void
    commit();

    static constexpr const char *suffix = ".partial";

  private:
    std::filesystem::path target;
  };

  void
  write_file(const std::filesystem::path &path, std::string_view bytes);

  void
  move_file(const std::filesystem::path &from, const std::filesystem::path &to);

  /// Waits until a file, or a directory's list of names, is on the disk.
  void
  sync_path(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
