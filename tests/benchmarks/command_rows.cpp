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

std::string example(const std::string& market, const std::string& function) {
  return fmt::format(
      "PYTHONPATH='{0}/cli/python' /usr/bin/python3 -m tducb "
      "'{0}/docs/examples/markets/{1}.py:{2}'",
      TDUCB_SOURCE, market, function);
}

Usage verify_example(const Textbook& book, const std::string& function, const std::string& option,
                     int status) {
  const std::string subject = example(book.market, function);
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

/// With no cases, the command only proves. Its verdict is then inconclusive.
void add_proof_rows(const Textbook& book) {
  for (const auto& [bidders, bound] : {std::pair{4, 1.0}, {5, 10.0}}) {
    add_row(
        fmt::format("tducb verify, proving {} bidders / the search, {}", bidders, book.market), 1,
        [book, prove = fmt::format("--prove={}", bidders), most = bound](benchmark::State& state) {
          std::vector<std::string> search{"verify",    "--format=json",
                                          "--market",  book.market,
                                          "--subject", example(book.market, book.honest)};
          if (!book.quantities.empty()) {
            search.push_back("--quantities=" + book.quantities);
          }
          if (book.market == "procurement") {  // In crowds that example takes minutes.
            search.emplace_back("--bidders=1..30");
          }
          std::vector<std::string> proof = search;
          proof.insert(proof.end(), {"--cases=0", prove});
          compare(state, {Target::Kind::times_as_slow, most}, [&] {
            const Usage used = run_tducb(proof, Output::kept, 3);
            if (nlohmann::json::parse(used.output).at("proof").at("status") != "proved") {
              throw std::runtime_error(book.honest + " was not proved");
            }
            return Times{used.processor_seconds,
                         run_tducb(search, Output::discarded).processor_seconds};
          });
        });
  }
}

/// The default search of an example with --fit, against the same with the options that it chooses.
void add_fitting_row() {
  add_row("tducb verify, what --fit adds for mcafee in Python", 3, [](benchmark::State& state) {
    const std::vector<std::string> common{"verify",      "--market=double",
                                          "--cases=100", "--format=json",
                                          "--subject",   example("double", "mcafee")};
    std::vector<double> added;
    while (state.KeepRunning()) {
      std::vector<std::string> arguments = common;
      arguments.emplace_back("--fit");
      const Usage fitted = run_tducb(arguments, Output::kept);
      arguments.pop_back();
      const nlohmann::json result = nlohmann::json::parse(fitted.output);
      for (const std::string word : result.at("fitted")) {
        arguments.push_back(word);
      }
      added.push_back(fitted.wall_seconds - run_tducb(arguments, Output::kept).wall_seconds);
    }
    const double most = std::ranges::max(added);
    state.counters["seconds"] = most;
    state.SetLabel(
        fmt::format("{:>8.2f} s{:>31}{} <= 3 s", most, "", most <= 3 ? "meets" : "MISSES"));
  });
}

}  // namespace

void add_command_rows() {
  add_python_rows({"sale", "second_price", "first_price", "unit"});
  add_python_rows({"slots", "vcg", "gsp", ""});
  add_python_rows({"double", "mcafee", "midpoint", "unit"});
  add_fitting_row();
  add_proof_rows({"sale", "second_price", "", "unit"});
  add_proof_rows({"procurement", "vcg", "", ""});
  add_proof_rows({"double", "mcafee", "", "unit"});
  add_proof_rows({"slots", "vcg", "", ""});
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
