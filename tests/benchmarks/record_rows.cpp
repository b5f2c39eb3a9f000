// The audit of a market, and verify on a large file of auctions, at two sizes.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <random>

#include "child.hpp"
#include "comparison.hpp"
#include "scratch_file.hpp"

namespace tducb::bench {
namespace {

/// Honest second-price sales, each with ten bids in cents.
struct Sales : ScratchFile {
  explicit Sales(int rows) {
    std::mt19937_64 random(1);
    std::ofstream file(path());
    file << "job,worker,bid,capacity,allocation,payment\n";
    std::array<std::uint64_t, 10> cents{};
    for (int job = 1; job <= rows / std::ssize(cents); ++job) {
      std::ranges::generate(cents, [&] { return random() % 10'000; });
      const auto winner = std::ranges::max_element(cents) - cents.begin();
      auto ranked = cents;
      std::ranges::sort(ranked, std::greater<>());
      for (std::ptrdiff_t bidder = 0; bidder < std::ssize(cents); ++bidder) {
        file << fmt::format("{},w{},{}e-2,1,{:d},{}e-2\n", job, bidder, cents[bidder],
                            bidder == winner, bidder == winner ? ranked[1] : 0);
      }
    }
  }

  [[nodiscard]] Usage run(const std::string& option) const {
    const std::string subject = fmt::format(
        "PYTHONPATH='{0}/cli/python' /usr/bin/python3 -m tducb "
        "'{0}/docs/examples/markets/sale.py:second_price'",
        TDUCB_SOURCE);
    if (option == "--market") {
      return run_tducb({"audit", path(), "--market", "sale"}, Output::discarded);
    }
    if (option == "--subject") {
      return run_tducb({"audit", path(), "--market", "sale", "--subject", subject},
                       Output::discarded);
    }
    constexpr int inconclusive = 3;
    return run_tducb({"verify", "--auctions", path(), "--ceiling", "100", "--seconds", "2"},
                     Output::discarded, inconclusive);
  }
};

/// One seller whose steps all win, with its whole payment on the last of them.
struct Steps : ScratchFile {
  explicit Steps(int steps) {
    std::ofstream file(path());
    file << "worker,bid,capacity,allocation,payment,demand\n";
    for (int step = 1; step < steps; ++step) {
      file << fmt::format("ann,{}e-4,1,1,,\n", step);
    }
    file << fmt::format("ann,100,1,1,{}e2,{}\n", steps, steps);
  }

  [[nodiscard]] double seconds() const {
    return run_tducb({"audit", path(), "--market", "procurement"}, Output::discarded)
        .processor_seconds;
  }
};

}  // namespace

void add_record_memory_rows() {
  for (const std::string command : {"audit --market", "audit --subject", "verify --auctions"}) {
    for (const int decade : {5, 6}) {
      add_memory_row(fmt::format("tducb {}, 10^{} rows", command, decade), [=] {
        return Sales(decade == 5 ? 100'000 : 1'000'000).run(command.substr(command.find('-')));
      });
    }
  }
}

void add_record_rows() {
  for (const std::string option : {"--market", "--subject"}) {
    add_row("tducb audit " + option + ", 10^6 rows / 10^5", 3, [=](benchmark::State& state) {
      const Sales few(100'000);
      const Sales many(1'000'000);
      compare(state, {Target::Kind::times_as_slow, 12}, [&] {
        return Times{many.run(option).processor_seconds, few.run(option).processor_seconds};
      });
    });
  }
  add_row("tducb audit --market, one bidder, 10^5 steps / 10^4", 3, [](benchmark::State& state) {
    const Steps few(10'000);
    const Steps many(100'000);
    compare(state, {Target::Kind::times_as_slow, 12}, [&] {
      return Times{many.seconds(), few.seconds()};
    });
  });
  add_row("tducb verify --auctions, 10^6 rows / --seconds 2", 3, [](benchmark::State& state) {
    const Sales many(1'000'000);
    compare(state, {Target::Kind::times_as_slow, 1.25}, [&] {
      return Times{many.run("--auctions").wall_seconds, 2};
    });
  });
}

}  // namespace tducb::bench
