#include "subjects/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t error_tail_size = 2000;

[[noreturn]] void cannot_start(int error) {
  throw SubjectFailure(std::string("the subject could not be started: ") + std::strerror(error));
}

void open_pipe(Descriptor& reading, Descriptor& writing) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    cannot_start(errno);
  }
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

void read_some(Descriptor& source, std::string& text) {
  std::array<char, 65536> buffer;
  const ssize_t size = read(source.number(), buffer.data(), buffer.size());
  if (size > 0) {
    text.append(buffer.data(), static_cast<std::size_t>(size));
  } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
    source.reset();
  }
}

}  // namespace

Child::Child(const std::string& command) {
  std::array<Descriptor, 3> standard;  // The child's ends.
  open_pipe(standard[STDIN_FILENO], input_);
  open_pipe(output_, standard[STDOUT_FILENO]);
  open_pipe(errors_, standard[STDERR_FILENO]);
  for (const Descriptor* own : {&input_, &output_, &errors_}) {
    fcntl(own->number(), F_SETFL, O_NONBLOCK);
  }

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream) {
    posix_spawn_file_actions_adddup2(&actions, standard[stream].number(), stream);
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  std::array<std::string, 3> words{"sh", "-c", command};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int error =
      posix_spawn(&process_, "/bin/sh", &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    cannot_start(error);
  }
}

Child::~Child() {
  close_input();
  await_end(is_abandoned_ ? 0ms : 300ms);
  // The leader is not reaped until after this, so its id cannot have passed to another group.
  kill(-process_, SIGKILL);
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Child::send(const std::string& text) {
  unsent_ += text;
  if (input_.is_open()) {
    write_some();
  }
}

void Child::write_some() {
  // A closed pipe raises SIGPIPE, and a library may not change how its host handles that. So the
  // signal is held back for this write, and taken off if it came.
  sigset_t pipe_signal;
  sigset_t before;
  sigemptyset(&pipe_signal);
  sigaddset(&pipe_signal, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &pipe_signal, &before);
  const ssize_t size = write(input_.number(), unsent_.data(), unsent_.size());
  if (size >= 0) {
    unsent_.erase(0, static_cast<std::size_t>(size));
  } else if (errno == EPIPE) {
    const timespec at_once{};
    sigtimedwait(&pipe_signal, nullptr, &at_once);
    close_input();
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void Child::pump(std::chrono::milliseconds wait) {
  std::array<pollfd, 3> watched{{{unsent_.empty() ? -1 : input_.number(), POLLOUT, 0},
                                 {output_.number(), POLLIN, 0},
                                 {errors_.number(), POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), static_cast<int>(wait.count())) <= 0) {
    return;
  }
  if (watched[0].revents != 0) {
    write_some();
  }
  if (watched[1].revents != 0) {
    read_some(output_, received_);
  }
  if (watched[2].revents != 0) {
    read_some(errors_, error_tail_);
    if (error_tail_.size() > error_tail_size) {
      error_tail_.erase(0, error_tail_.size() - error_tail_size);
    }
  }
}

std::optional<std::string> Child::ending() const {
  siginfo_t end{};
  if (waitid(P_PID, static_cast<id_t>(process_), &end, WEXITED | WNOHANG | WNOWAIT) != 0) {
    return "ended";  // The host ignores SIGCHLD, so the system kept no status.
  }
  if (end.si_pid == 0) {
    return std::nullopt;
  }
  // The shell reports a command that a signal killed as 128 plus the signal.
  constexpr int shell_signal_base = 128;
  const bool exited = end.si_code == CLD_EXITED;
  if (exited &&
      (end.si_status <= shell_signal_base || end.si_status > shell_signal_base + SIGSYS)) {
    return "exited with status " + std::to_string(end.si_status);
  }
  const int signal = end.si_status - (exited ? shell_signal_base : 0);
  return "was killed by signal " + std::to_string(signal) + " (" + strsignal(signal) + ")";
}

void Child::await_end(std::chrono::milliseconds wait) {
  const auto deadline = std::chrono::steady_clock::now() + wait;
  for (bool ended = false; !ended;) {
    ended = ending() || std::chrono::steady_clock::now() >= deadline;
    pump(ended ? 0ms : 2ms);
    received_.clear();
  }
}

}  // namespace tducb::properties
