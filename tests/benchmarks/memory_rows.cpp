#include <fmt/core.h>

#include "child.hpp"
#include "comparison.hpp"
#include "jobs.hpp"
#include "offers_file.hpp"

namespace tducb::bench {
namespace {

Usage clear_a_million(Shape shape) {
  return run_in_child([=] {
    std::mt19937_64 random(1);
    Job job(1'000'000);
    job.redraw(shape, random);
    fast::Workspace workspace;
    job.clear(workspace);
  });
}

}  // namespace

void add_memory_row(const std::string& name, const std::function<Usage()>& work) {
  add_row("peak memory, " + name, 1, [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      const double peak = work().peak_megabytes;
      state.counters["megabytes"] = peak;
      state.SetLabel(fmt::format("{:>7.0f} MB", peak));
    }
  });
}

// A child starts with its parent's memory, so these rows must come before the parent grows.
void add_memory_rows() {
  add_memory_row("clear 10^6 random", [] { return clear_a_million(Shape::random); });
  add_memory_row("clear 10^6 one huge capacity", [] { return clear_a_million(Shape::one_huge); });
  for (const std::string engine : {"fast", "exact"}) {
    add_memory_row("tducb clear, 10^6 rows, " + engine, [=] {
      return run_tducb(OffersFile().clear_arguments(engine), Output::discarded);
    });
  }
  for (const std::string jobs : {"250", "2500"}) {
    add_memory_row("tducb audit, " + jobs + " jobs of 400", [=] {
      const ScratchFile ledger;
      run_tducb({"simulate", "--jobs", jobs, "--ledger", ledger.path()}, Output::discarded);
      return run_tducb({"audit", ledger.path(), "--check-capacities"}, Output::discarded);
    });
  }
  add_record_memory_rows();
  add_memory_row("tducb simulate, 10^6 jobs",
                 [] { return run_tducb({"simulate"}, Output::discarded); });
}

}  // namespace tducb::bench
