#include "child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <ctime>
#include <stdexcept>
#include <utility>

namespace tducb::bench {
namespace {

double in_seconds(timeval time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

/// Waits for the child to end, and leaves it to be reaped.
double own_seconds_at_exit(pid_t child) {
  siginfo_t ending{};
  clockid_t clock = 0;
  timespec time{};
  if (waitid(P_PID, child, &ending, WEXITED | WNOWAIT) != 0 ||
      clock_getcpuclockid(child, &clock) != 0 || clock_gettime(clock, &time) != 0) {
    throw std::runtime_error("cannot read a child's processor time");
  }
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

Usage measure(const std::function<void()>& work, const std::string& name, int expected_status) {
  const auto start = std::chrono::steady_clock::now();
  std::array<int, 2> ends{};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) {
    throw std::runtime_error("cannot start " + name);
  }
  if (child == 0) {
    dup2(ends[1], STDOUT_FILENO);
    dup2(ends[1], STDERR_FILENO);
    work();
    _exit(0);
  }
  close(ends[1]);
  Usage usage;
  std::array<char, 4096> text{};
  for (ssize_t size = 0; (size = read(ends[0], text.data(), text.size())) > 0;) {
    usage.output.append(text.data(), size);
  }
  close(ends[0]);
  usage.own_seconds = own_seconds_at_exit(child);
  int status = 0;
  rusage used{};
  if (wait4(child, &status, 0, &used) != child || !WIFEXITED(status) ||
      WEXITSTATUS(status) != expected_status) {
    throw std::runtime_error(
        fmt::format("{} did not exit with {}: {}", name, expected_status, usage.output));
  }
  usage.wall_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  usage.processor_seconds = in_seconds(used.ru_utime) + in_seconds(used.ru_stime);
  usage.peak_megabytes = static_cast<double>(used.ru_maxrss) * 1024 / 1e6;
  return usage;
}

}  // namespace

Usage run_in_child(const std::function<void()>& work) {
  return measure(work, "a child process", 0);
}

Usage run_tducb(std::vector<std::string> arguments, Output output, int status) {
  arguments.insert(arguments.begin(), TDUCB_COMMAND);
  return run_program(std::move(arguments), output, status);
}

Usage run_program(std::vector<std::string> arguments, Output output, int status) {
  std::vector<char*> words(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    words[i] = arguments[i].data();
  }
  const auto become_it = [&] {
    if (output == Output::kept || dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0) {
      execv(words.front(), words.data());
    }
    _exit(127);
  };
  return measure(become_it, fmt::format("{}", fmt::join(arguments, " ")), status);
}

}  // namespace tducb::bench
