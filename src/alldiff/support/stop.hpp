#pragma once

#include <atomic>
#include <chrono>
#include <concepts>
#include <functional>
#include <optional>

namespace alldiff {

/// Tells long computations to give up: on request, at a deadline, or when its parent does.
class Stop {
 public:
  using Clock = std::chrono::steady_clock;

  Stop() = default;
  explicit Stop(std::optional<double> seconds, const Stop* parent = nullptr) : parent_(parent) {
    constexpr double kForever = 1e9;  // longer limits would overflow the clock
    if (seconds && *seconds < kForever) {
      deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                     std::chrono::duration<double>(*seconds > 0 ? *seconds : 0));
    }
  }

  /// Also reached while `condition` is true, which every solving thread calls now and then.
  template <std::predicate Condition>
  explicit Stop(Condition condition) : condition_(std::move(condition)) {}

  /// Safe from any thread and from a signal handler.
  void request() { requested_.store(true, std::memory_order_relaxed); }

  /// Reads the clock, so hot loops ask only now and then.
  [[nodiscard]] bool reached() const {
    return requested_.load(std::memory_order_relaxed) ||
           (deadline_ && Clock::now() >= *deadline_) || (condition_ && condition_()) ||
           (parent_ != nullptr && parent_->reached());
  }

  /// Thrown by `check`, to unwind work that has no partial result worth keeping.
  struct Reached {};

  void check() const {
    if (reached()) throw Reached{};
  }

 private:
  std::atomic<bool> requested_ = false;
  std::optional<Clock::time_point> deadline_;
  std::function<bool()> condition_;
  const Stop* parent_ = nullptr;
};

/// Measures the seconds since it was made.
class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Stop::Clock::now() - start_).count();
  }

 private:
  Stop::Clock::time_point start_ = Stop::Clock::now();
};

}  // namespace alldiff
