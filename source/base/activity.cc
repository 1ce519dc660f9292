#include "base/activity.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <algorithm>
#include <iostream>

namespace ledg::internal
{
  namespace
  {
    std::mutex               activities_mutex;
    std::vector<std::string> activities;

    /// The pause after a beat: a quarter of the time so far, from 3 s to 10 min.
    std::chrono::duration<double>
    pause_after(const double seconds)
    {
      return std::chrono::duration<double>(std::clamp(seconds / 4, 3., 600.));
    }
  } // namespace

  Heartbeat::Heartbeat()
    : thread([this] { beat(); })
  {}

  Heartbeat::~Heartbeat()
  {
    {
      const std::lock_guard lock(mutex);
      done = true;
    }
    wake.notify_one();
    thread.join();
  }

  void
  Heartbeat::beat()
  {
    const Stopwatch  clock;
    std::unique_lock lock(mutex);
    while (!wake.wait_for(lock, pause_after(clock.seconds()), [this] { return done; }))
      if (const std::lock_guard guard(activities_mutex); !activities.empty())
        std::cout << "  ... " + join(activities, ": ") + " (" +
                       duration(clock.seconds()) + ")\n"
                  << std::flush;
  }

  Activity::Activity(const std::string &text)
  {
    const std::lock_guard lock(activities_mutex);
    activities.push_back(text);
  }

  Activity::~Activity()
  {
    const std::lock_guard lock(activities_mutex);

    activities.pop_back();
  }
} // namespace ledg::internal
