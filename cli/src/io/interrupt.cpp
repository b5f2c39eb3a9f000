#include "io/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "status.hpp"

namespace tducb::cli {
namespace {

std::atomic<std::int64_t> first_signal_ms{-1};

// One interruption often arrives twice, sent to the process and to its group, hence the delay.
extern "C" void on_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
  std::int64_t first = -1;
  if (!first_signal_ms.compare_exchange_strong(first, now_ms) && now_ms - first >= 1000) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed terminal too, so that no subject is left running; but nohup's choice stands.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) {
    sigaction(SIGHUP, &action, nullptr);
  }
  // A write past the file size limit then fails like any other, and is tidied up.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() { return first_signal_ms.load(std::memory_order_relaxed) >= 0; }

void stop_if_interrupted() {
  if (interrupted()) {
    throw Error("interrupted", Exit::inconclusive);
  }
}

}  // namespace tducb::cli
