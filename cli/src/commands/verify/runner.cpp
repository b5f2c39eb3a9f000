#include "commands/verify/runner.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <thread>

#include "commands/verify/documents.hpp"
#include "io/interrupt.hpp"
#include "io/sink.hpp"
#include "render/terminal.hpp"
#include "text.hpp"
#include "verify/verify.hpp"

namespace tducb::cli {
namespace {

using Clock = std::chrono::steady_clock;
using checker::Report;

/// In memory that all the processes share.
struct Board {
  std::atomic<std::uint64_t> tickets{0};
  std::atomic<bool> stop{false};
};

static_assert(std::atomic<std::uint64_t>::is_always_lock_free);

void unmap(Board* board) { munmap(board, sizeof(Board)); }

struct Worker {
  pid_t process = 0;  // Zero once it has been reaped.
  int status = 0;
  OpenFile result = temporary_file();
};

class Runner {
 public:
  Runner(const Campaign& campaign, const Arguments& arguments)
      : campaign_(campaign), arguments_(arguments) {
    void* memory =
        mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
      throw std::bad_alloc();
    }
    board_.reset(new (memory) Board);
  }

  Report search(Progress* progress) {
    const Subjects subjects(campaign_.target, arguments_);
    const auto stop = [&] {
      if (progress != nullptr) {
        show(*progress);
      }
      return interrupted() || board_->stop;
    };
    Report report =
        run_plan(subjects.all(), campaign_.plan, {stop, [&] { return board_->tickets++; }});
    report.interrupted = interrupted();
    if (report.interrupted) {
      report.failure.reset();  // The signal may have reached the subject too.
    }
    const bool found = verdict(report) == properties::Verdict::violation;
    if (report.interrupted || report.failure || report.memory ||
        (found && campaign_.plan.fail_fast)) {
      board_->stop = true;
    }
    return report;
  }

  Report search_in_parallel(std::size_t processes, Progress& progress) {
    std::vector<Worker> workers(processes);
    for (Worker& worker : workers) {
      worker.process = fork();
      if (worker.process == 0) {
        work(std::move(worker.result));
      }
      if (worker.process < 0) {
        worker = {0, -1};
        board_->stop = true;
        break;
      }
    }
    await(workers, progress);
    std::optional<Report> whole;
    for (Worker& worker : workers) {
      const Report part = collect(worker);
      if (whole) {
        merge_into(*whole, part);
      } else {
        whole = part;
      }
    }
    whole->interrupted = whole->interrupted || interrupted();
    whole->is_shard = campaign_.plan.shard.count > 1;
    rank_gains(*whole);
    return *std::move(whole);
  }

 private:
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - started_).count();
  }

  void show(Progress& progress) const {
    if (!progress.due()) {
      return;
    }
    const checker::Plan& plan = campaign_.plan;
    const std::uint64_t cases = board_->tickets;
    const double by_cases = plan.cases ? static_cast<double>(cases * plan.shard.count) /
                                             static_cast<double>(*plan.cases + 1)
                                       : 0;
    const double by_time = plan.seconds ? elapsed() / *plan.seconds : 0;
    progress.show(counted(cases, "case"), std::min(1.0, std::max(by_cases, by_time)));
  }

  /// The life of a forked process. It leaves its result, or its error, in the file.
  [[noreturn]] void work(OpenFile file) noexcept {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    Sink sink(std::move(file));
    Exit status = Exit::holds;
    try {
      Campaign part = campaign_;
      part.report = search(nullptr);
      part.report.is_shard = true;
      sink.write(campaign_file(part));
    } catch (const std::exception& error) {
      board_->stop = true;
      sink.write(error.what());
      const bool bad_input = dynamic_cast<const std::invalid_argument*>(&error) != nullptr;
      status = bad_input ? Exit::bad_input : Exit::inconclusive;
    }
    try {
      sink.flush();
    } catch (const Error&) {
      status = Exit::inconclusive;
    }
    _exit(static_cast<int>(status));
  }

  void await(std::vector<Worker>& workers, Progress& progress) {
    for (bool running = true, told = false; running;) {
      const bool tell_now = interrupted() && !std::exchange(told, true);
      running = false;
      for (Worker& worker : workers) {
        if (worker.process > 0 && tell_now) {
          kill(worker.process, SIGTERM);
        }
        if (worker.process > 0 && waitpid(worker.process, &worker.status, WNOHANG) != 0) {
          worker.process = 0;
          board_->stop = board_->stop || worker.status != 0;
        }
        running = running || worker.process > 0;
      }
      show(progress);
      std::this_thread::sleep_for(std::chrono::milliseconds(running ? 5 : 0));
    }
  }

  static Report collect(Worker& worker) {
    if (worker.status == -1 || !WIFEXITED(worker.status)) {
      throw Error("a process of the search could not start, or was killed", Exit::inconclusive);
    }
    // Read directly: an Input gives up on an interruption, and what was checked is still wanted.
    std::string text(static_cast<std::size_t>(lseek(worker.result.number(), 0, SEEK_END)), '\0');
    if (pread(worker.result.number(), text.data(), text.size(), 0) != std::ssize(text)) {
      throw_system_error(worker.result.name(), "read");
    }
    if (WEXITSTATUS(worker.status) != 0) {
      throw Error(text.empty() ? "a process of the search could not save its result" : text,
                  WEXITSTATUS(worker.status) == 2 ? Exit::bad_input : Exit::inconclusive);
    }
    return read_campaign(JsonFile("a process's result", std::move(text)).root()).report;
  }

  const Campaign& campaign_;
  const Arguments& arguments_;
  Clock::time_point started_ = Clock::now();
  std::unique_ptr<Board, void (*)(Board*)> board_{nullptr, unmap};
};

}  // namespace

Report run_search(const Campaign& campaign, const Arguments& arguments, std::size_t processes) {
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, children would leave no status.
  Runner runner(campaign, arguments);
  Progress progress;
  return processes == 1 ? runner.search(&progress) : runner.search_in_parallel(processes, progress);
}

}  // namespace tducb::cli
