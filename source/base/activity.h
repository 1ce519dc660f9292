#ifndef ledg_base_activity_h
#define ledg_base_activity_h

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace ledg::internal
{
  /// A thread that prints what long work is going on, at growing intervals, while
  /// the object lives. Libraries such as Mumps give no word of their own progress.
  class Heartbeat
  {
  public:
    /// Starts the thread.
    Heartbeat();
    Heartbeat(const Heartbeat &) = delete;
    ~Heartbeat();

  private:
    /// The thread's loop.
    void
    beat();

    std::mutex              mutex;
    std::condition_variable wake;
    bool                    done = false;
    std::thread             thread;
  };

  /// Names the work of its scope, for the Heartbeat. Activities nest.
  class Activity
  {
  public:
    /// @p text is like "finding the modes".
    explicit Activity(const std::string &text);
    Activity(const Activity &) = delete;
    ~Activity();
  };
} // namespace ledg::internal

#endif
