// The tducb command, from start to exit.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "child.hpp"
#include "comparison.hpp"

namespace tducb::bench {
namespace {

Usage verify(int processes) {
  return run_tducb({"verify", "--seed", "1", "--cases", "4000", "--processes",
                    std::to_string(processes), "--format", "json"},
                   Output::kept);
}

/// A market of the manual's examples, with an honest mechanism and the textbook fault beside it.
struct Textbook {
  std::string market;
  std::string honest;
  std::string faulty;
  std::string quantities;
};

Usage verify_example(const Textbook& book, const std::string& function, const std::string& option,
                     int status) {
  const std::string subject = fmt::format(
      "PYTHONPATH='{0}/cli/python' /usr/bin/python3 -m tducb "
      "'{0}/docs/examples/markets/{1}.py:{2}'",
      TDUCB_SOURCE, book.market, function);
  std::vector<std::string> arguments{"verify", "--market",  book.market, "--subject",
                                     subject,  "--bidders", "10",        option};
  if (!book.quantities.empty()) {
    arguments.push_back("--quantities=" + book.quantities);
  }
  return run_tducb(std::move(arguments), Output::discarded, status);
}

void add_python_rows(const Textbook& book) {
  add_row(fmt::format("tducb verify, catch and shrink {} in Python", book.faulty), 3,
          [=](benchmark::State& state) {
            double slowest = 0;
            while (state.KeepRunning()) {
              slowest = std::max(slowest,
                                 verify_example(book, book.faulty, "--fail-fast", 1).wall_seconds);
            }
            state.counters["seconds"] = slowest;
            state.SetLabel(fmt::format("{:>8.2f} s{:>31}{} <= 2 s", slowest, "",
                                       slowest <= 2 ? "meets" : "MISSES"));
          });
  add_row(fmt::format("tducb verify, the search / {} in Python", book.honest), 3,
          [=](benchmark::State& state) {
            compare(state, {Target::Kind::times_as_slow, 1}, [&] {
              const Usage used = verify_example(book, book.honest, "--cases=300", 0);
              return Times{used.own_seconds, used.processor_seconds - used.own_seconds};
            });
          });
}

}  // namespace

void add_command_rows() {
  add_python_rows({"sale", "second_price", "first_price", "unit"});
  add_python_rows({"slots", "vcg", "gsp", ""});
  add_python_rows({"double", "mcafee", "midpoint", "unit"});
  add_row("tducb verify on two processes / on one", 3, [](benchmark::State& state) {
    compare(state, {Target::Kind::times_as_fast, 1.8}, [] {
      return Times{verify(2).wall_seconds, verify(1).wall_seconds};
    });
  });
  add_row("tducb verify, one process, default laws", 1, [](benchmark::State& state) {
    while (state.KeepRunning()) {
      const Usage verified = verify(1);
      const double auctions = nlohmann::json::parse(verified.output).at("queries");
      const double rate = auctions / verified.processor_seconds;
      state.counters["auctions_per_second"] = rate;
      state.SetLabel(fmt::format("{:>10.0f} auctions answered a second", rate));
    }
  });
}

}  // namespace tducb::bench
