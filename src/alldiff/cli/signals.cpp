#include "alldiff/cli/signals.hpp"

#include <csignal>

namespace alldiff::cli {
namespace {

// Global, because a signal handler can reach nothing else.
Stop interrupted;
std::atomic<Stop::Clock::time_point> first_signal;

void on_interruption(int signal) {
  const Stop::Clock::time_point now = Stop::Clock::now();
  if (!interrupted.reached()) first_signal = now;
  interrupted.request();
  // `timeout` and shells send one request twice, to the process and to its group.
  if (now - first_signal.load() >= std::chrono::seconds(1)) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

const Stop& interruption() { return interrupted; }

void catch_interruptions() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (signal == SIGHUP && action.sa_handler == SIG_IGN) continue;  // under nohup
    action.sa_handler = on_interruption;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace alldiff::cli
