// The search's time limit, and its caller's wish to stop.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "search/interfaces/tuning.hpp"

namespace tducb::checker {

/// Unwinds whatever was being asked. The case that it cuts short does not count as one.
struct Stopped : std::exception {};

/// Seconds since some fixed moment. Tests pass their own.
using TimeSource = std::function<double()>;

inline double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// The search counts answers, and not seconds. The clock only stops work, and without a limit it
/// stops nothing but the repeats of a slow subject: see repeats.hpp.
class Clock {
 public:
  explicit Clock(std::function<bool()> stop = {}, std::optional<double> seconds = {},
                 TimeSource source = steady_seconds)
      : stop_(std::move(stop)), limit_(seconds.value_or(never)), source_(std::move(source)) {}

  /// Seconds since the start.
  [[nodiscard]] double now() const { return source_() - started_; }

  /// Infinite if there is none, and so is any part of it.
  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] bool has_limit() const { return limit_ != never; }
  [[nodiscard]] bool is_over() const {
    return is_told_to_stop() || (has_limit() && now() >= limit_);
  }

  /// A suspect that is found at the last moment may still be confirmed, until this time.
  [[nodiscard]] double last_moment() const { return tuning::overtime * limit_; }

  /// Whether the time is up, and any grace too.
  [[nodiscard]] bool must_stop() const {
    return grace_ ? now() >= last_moment() || (now() >= *grace_ && is_told_to_stop()) : is_over();
  }

  /// Throws Stopped if so.
  void check() const {
    if (must_stop()) {
      throw Stopped();
    }
  }

  /// While one exists, questions may go on until the last moment, and for `seconds` from now even
  /// if the caller asks for a stop.
  class Grace {
   public:
    Grace(Clock& clock, double seconds)
        : clock_(clock), before_(std::exchange(clock.grace_, clock.now() + seconds)) {}
    Grace(const Grace&) = delete;
    Grace& operator=(const Grace&) = delete;
    ~Grace() { clock_.grace_ = before_; }

   private:
    Clock& clock_;
    std::optional<double> before_;
  };

 private:
  static constexpr double never = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool is_told_to_stop() const { return stop_ && stop_(); }

  std::function<bool()> stop_;
  double limit_;
  TimeSource source_;
  std::optional<double> grace_;
  double started_ = source_();
};

}  // namespace tducb::checker
