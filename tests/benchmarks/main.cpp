// Prints the table of docs/benchmarks.md. Google Benchmark's options apply: --benchmark_filter=sort
// picks rows, and --benchmark_out=FILE also writes JSON. --no-avx512 is our own.
#include <fmt/core.h>
#include <hwy/targets.h>

#include <cstdio>
#include <exception>
#include <string_view>

#include "comparison.hpp"

namespace {

class TableReporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    fmt::print("Instruction set: {}\n\n{:<58}{:>10} {:>10} {:>9}\n",
               hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()), "Work / against",
               "Work", "Against", "Ratio");
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      fmt::print("{:<58}{}\n", run.run_name.function_name, run.report_label);
      std::fflush(stdout);
    }
  }
};

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc == 2 && std::string_view(argv[1]) == "--no-avx512") {
    tducb::bench::forgo_avx512();
  } else if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  tducb::bench::add_memory_rows();
  tducb::bench::add_clearing_rows();
  tducb::bench::add_simulation_rows();
  tducb::bench::add_exact_rows();
  tducb::bench::add_file_rows();
  tducb::bench::add_record_rows();
  tducb::bench::add_command_rows();
  TableReporter reporter;
  return benchmark::RunSpecifiedBenchmarks(&reporter) > 0 ? 0 : 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "tducb_bench: %s\n", error.what());
  return 1;
}
