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
    /// Opens the file, with a @p mode of std::fopen().
    explicit OutputFile(std::filesystem::path path, const char *mode = "wb");

    /// Appends some @p bytes.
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
    /// Throws the RunError, unless a call had @p success.
    void
    require(bool success) const;

    std::filesystem::path                            path;
    std::unique_ptr<std::FILE, int (*)(std::FILE *)> file;
  };

  /// A file that is written under another name, so that it is never seen half done.
  /// Without commit(), nothing remains.
  class AtomicFile : public OutputFile
  {
  public:
    /// Opens the file that will become @p path.
    explicit AtomicFile(const std::filesystem::path &path);

    ~AtomicFile();

    /// Gives the file its true name.
    void
    commit();

    static constexpr const char *suffix = ".partial";

  private:
    std::filesystem::path target;
  };

  /// Writes a whole file, as an AtomicFile.
  void
  write_file(const std::filesystem::path &path, std::string_view bytes);

  /// Renames a file, or throws a RunError.
  void
  move_file(const std::filesystem::path &from, const std::filesystem::path &to);

  /// Waits until a file, or a directory's list of names, is on the disk.
  void
  sync_path(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
