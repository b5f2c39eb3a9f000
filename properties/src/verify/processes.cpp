#include "verify/processes.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <thread>

#include "formats/documents.hpp"
#include "results/verdict.hpp"
#include "tducb/properties/detail/descriptor.hpp"

namespace tducb::checker {
namespace {

/// A process's result, with the engine that each counterexample was found in.
std::string as_text(const Report& report) {
  return json::line(report_json(report, [](Json& law, const Counterexample& found) {
    json::add(json::add(law, "counterexample", counterexample_json(found)), "engine",
              json::string(found.subject));
  }));
}

using properties::detail::Descriptor;

/// In memory that all the processes share.
struct Board {
  std::atomic<std::uint64_t> tickets{0};
  std::atomic<bool> stop{false};
  /// A bit for each law of the plan, and one for a failure.
  std::atomic<std::uint64_t> announced{0};
};

static_assert(std::atomic<std::uint64_t>::is_always_lock_free);

void unmap(Board* board) { munmap(board, sizeof(Board)); }

/// The exit status of a forked process, which says what it left in its file.
enum class Left { report, invalid_input, other_error };

struct Forked {
  pid_t process = 0;  // Zero once it has been reaped.
  std::optional<int> status;
  Descriptor file;
};

bool write_all(const Descriptor& file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = write(file.number(), text.data(), text.size());
    if (size < 0 && errno != EINTR) {
      return false;
    }
    text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  }
  return true;
}

Report collect(const Forked& forked) {
  if (!forked.status || !WIFEXITED(*forked.status)) {
    throw ProcessFailure("a process of the search could not start, or was killed");
  }
  std::string text(static_cast<std::size_t>(lseek(forked.file.number(), 0, SEEK_END)), '\0');
  const bool is_read = pread(forked.file.number(), text.data(), text.size(), 0) == std::ssize(text);
  if (!is_read || text.empty()) {
    throw ProcessFailure("a process of the search could not save its result");
  }
  const int left = WEXITSTATUS(*forked.status);
  if (left == static_cast<int>(Left::invalid_input)) {
    throw reference::InvalidInput(text);
  }
  if (left != static_cast<int>(Left::report)) {
    throw ProcessFailure(text);
  }
  return read_report(JsonFile("a process's result", std::move(text)).root());
}

class Pool {
 public:
  Pool(const Plan& plan, const std::function<Report(const Control&)>& search,
       const Oversight& oversight)
      : plan_(plan), search_(search), oversight_(oversight) {
    void* memory =
        mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
      throw std::bad_alloc();
    }
    board_.reset(new (memory) Board);
  }

  Report search_here(const std::function<void(std::uint64_t)>& progress) {
    const auto stop = [&] {
      progress(board_->tickets);
      return oversight_.interrupted() || board_->stop;
    };
    const auto found = [&](std::string_view law, const std::string& sentence) {
      const std::uint64_t bit = std::uint64_t{1} << static_cast<unsigned>(
                                    std::ranges::find(plan_.laws, law) - plan_.laws.begin());
      if ((board_->announced.fetch_or(bit) & bit) == 0) {
        oversight_.found(sentence);
      }
    };
    Report report = search_({stop, [&] { return board_->tickets++; }, found});
    report.interrupted = oversight_.interrupted();
    if (report.interrupted && !report.went_on) {
      report.failure.reset();  // The signal may have reached the subject too.
    }
    if (report.interrupted || (report.failure && !report.went_on) || report.memory ||
        (plan_.fail_fast && verdict(report) == Verdict::violation)) {
      board_->stop = true;
    }
    return report;
  }

  Report search_in_forks(std::size_t count) {
    std::vector<Forked> forks(count);
    for (Forked& forked : forks) {
      forked.file.reset(memfd_create("tducb", MFD_CLOEXEC));
      const pid_t process = forked.file.is_open() ? fork() : -1;
      if (process == 0) {
        work(forked.file);
      }
      if (process < 0) {
        board_->stop = true;
        break;
      }
      forked.process = process;
    }
    await(forks);
    Report whole = collect(forks.front());
    for (const Forked& forked : std::span(forks).subspan(1)) {
      merge_into(whole, collect(forked));
    }
    whole.interrupted = whole.interrupted || oversight_.interrupted();
    whole.is_shard = plan_.shard.count > 1;
    rank_gains(whole);
    return whole;
  }

 private:
  /// The life of a forked process. It leaves its report, or its error, in the file.
  [[noreturn]] void work(const Descriptor& file) noexcept {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    Left left = Left::report;
    std::string text;
    try {
      Report report = search_here([](std::uint64_t) {});
      report.is_shard = true;
      text = as_text(report);
    } catch (const std::exception& error) {
      board_->stop = true;
      text = error.what();
      const bool is_invalid = dynamic_cast<const std::invalid_argument*>(&error) != nullptr;
      left = is_invalid ? Left::invalid_input : Left::other_error;
    }
    if (!write_all(file, text)) {
      std::ignore = ftruncate(file.number(), 0);
    }
    _exit(static_cast<int>(left));
  }

  void await(std::vector<Forked>& forks) {
    for (bool running = true, told = false; running;) {
      const bool tell_now = oversight_.interrupted() && !std::exchange(told, true);
      running = false;
      for (Forked& forked : forks) {
        if (forked.process > 0 && tell_now) {
          kill(forked.process, SIGTERM);
        }
        if (int status = 0; forked.process > 0 && waitpid(forked.process, &status, WNOHANG) != 0) {
          forked.process = 0;
          forked.status = status;
          board_->stop = board_->stop || status != 0;
        }
        running = running || forked.process > 0;
      }
      oversight_.progress(board_->tickets);
      std::this_thread::sleep_for(std::chrono::milliseconds(running ? 5 : 0));
    }
  }

  const Plan& plan_;
  const std::function<Report(const Control&)>& search_;
  const Oversight& oversight_;
  std::unique_ptr<Board, void (*)(Board*)> board_{nullptr, unmap};
};

}  // namespace

Report search_on_processes(std::size_t count, const Plan& plan,
                           const std::function<Report(const Control&)>& search,
                           const Oversight& oversight) {
  Pool pool(plan, search, oversight);
  return count == 1 ? pool.search_here(oversight.progress) : pool.search_in_forks(count);
}

}  // namespace tducb::checker
