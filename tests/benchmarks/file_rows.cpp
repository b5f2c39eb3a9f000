// The commands that read large files, against pandas on the same files.
#include <fstream>
#include <string>
#include <vector>

#include "child.hpp"
#include "comparison.hpp"
#include "offers_file.hpp"

namespace tducb::bench {
namespace {

constexpr int rounds = 5;

/// pandas is spared its start and its import, and the better of two tries counts.
double pandas_seconds(const std::string& statement, const std::string& path) {
  const std::string script =
      "import os, sys, time, timeit, pandas\n"
      "print(min(timeit.repeat(lambda: " +
      statement + ", timer=time.process_time, repeat=2, number=1)))";
  return std::stod(run_program({"/usr/bin/python3", "-c", script, path}, Output::kept).output);
}

/// 2,500 jobs of the paper's 400 workers, and their bids for one more.
struct Ledger {
  Ledger() {
    run_tducb({"simulate", "--jobs", "2500", "--ledger", jobs.path()}, Output::discarded);
    std::ofstream file(bids.path());
    file << "worker,bid\n";
    for (int worker = 1; worker <= 400; ++worker) {
      file << 'w' << worker << ',' << 10 + worker % 90 << '\n';
    }
  }

  ScratchFile jobs;
  ScratchFile bids;
};

void add_ledger_row(const std::string& name, double bound,
                    std::vector<std::string> (*command)(const Ledger&)) {
  add_row("tducb " + name + " / pandas read", rounds, [=](benchmark::State& state) {
    const Ledger ledger;
    compare(state, {Target::Kind::times_as_slow, bound}, [&] {
      return Times{run_tducb(command(ledger), Output::discarded).processor_seconds,
                   pandas_seconds("pandas.read_csv(sys.argv[1])", ledger.jobs.path())};
    });
  });
}

}  // namespace

void add_file_rows() {
  using Words = std::vector<std::string>;
  add_ledger_row("audit, 10^6 rows", 1, [](const Ledger& ledger) {
    return Words{"audit", ledger.jobs.path()};
  });
  add_ledger_row("audit --check-capacities", 2, [](const Ledger& ledger) {
    return Words{"audit", ledger.jobs.path(), "--check-capacities"};
  });
  add_ledger_row("clear --history", 1, [](const Ledger& ledger) {
    return Words{"clear", ledger.bids.path(), "--ceiling", "100", "--history", ledger.jobs.path()};
  });
  for (const std::string engine : {"fast", "exact"}) {
    add_row("tducb clear, 10^6 rows, " + engine + " / pandas read and write", rounds,
            [=](benchmark::State& state) {
              const OffersFile file;
              compare(state, {Target::Kind::times_as_slow, 1}, [&] {
                return Times{
                    run_tducb(file.clear_arguments(engine), Output::discarded).processor_seconds,
                    pandas_seconds("pandas.read_csv(sys.argv[1]).to_csv(os.devnull, index=False)",
                                   file.path())};
              });
            });
  }
}

}  // namespace tducb::bench
