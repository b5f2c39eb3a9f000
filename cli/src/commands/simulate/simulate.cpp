#include "commands/simulate/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "commands/shared_options.hpp"
#include "commands/simulate/ledger_hooks.hpp"
#include "commands/simulate/population.hpp"
#include "commands/simulate/renderings.hpp"
#include "commands/unused_options.hpp"
#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "tables/settings.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t max_runs = 10'000;
constexpr std::uint64_t max_threads = 1024;

/// Everything but the workers.
properties::Experiment read_experiment(const Arguments& arguments) {
  if (arguments.given("workers-file") && !arguments.given("ceiling")) {
    throw Error("--ceiling is required with a file of workers: it is the highest bid allowed");
  }
  const reference::Auction auction = read_auction(arguments);
  const reference::JobSettings settings = read_job_settings(arguments);
  for (const OptionGroup& group : {auction_options(), job_options()}) {
    for (const Option& option : group.options) {
      if (!option.choices.empty() || !arguments.given(option.name)) {
        continue;
      }
      if (const auto cause = beyond_doubles(exact_number(arguments, option.name))) {
        arguments.refuse(option.name, *cause);
      }
    }
  }
  for (const char* probability : {"epsilon", "error-probability"}) {
    if (read_engine(arguments) == Engine::fast &&
        reference::to_double(exact_number(arguments, probability)) == 1) {
      arguments.refuse(probability, "is 1 once rounded to a double; use --engine exact");
    }
  }
  properties::Experiment experiment;  // Field by field: see the traps in docs/contributing.md.
  experiment.terms = {read_rule(arguments), auction.demand, auction.floor, auction.ceiling,
                      settings};
  experiment.terms.explore_first = read_explore_first(arguments, experiment.terms.rule);
  experiment.learner = read_learner(arguments);
  experiment.jobs = arguments.whole("jobs", 1, fast::max_simulated_jobs);
  experiment.runs = arguments.whole("runs", 1, max_runs);
  experiment.seed = arguments.whole("seed");
  experiment.exact = read_engine(arguments) == Engine::exact;
  return experiment;
}

properties::ExperimentResult run_with_progress(const properties::Experiment& experiment,
                                               unsigned threads,
                                               properties::ExperimentHooks hooks) {
  Progress progress;
  const std::uint64_t total = experiment.jobs * experiment.runs;
  hooks.progress = [&](std::uint64_t done) {
    const std::string place = fmt::format("{} of {}", grouped(done), counted(total, "job"));
    if (interrupted()) {
      throw Error("interrupted after " + place + "; nothing was written", Exit::inconclusive);
    }
    progress.show(place, static_cast<double>(done) / static_cast<double>(total));
  };
  return run_experiment(experiment, threads, hooks);
}

void tell_of_unused_options(const Arguments& arguments) {
  UnusedOptions unused(arguments);
  unused.add_other_learners();
  if (!arguments.given("workers-file")) {
    unused.add_group(csv_options(), "without a file of workers");
  }
  if (!arguments.given("ledger")) {
    unused.add({"fractions"}, "without --ledger");
  }
  tell_warnings(unused.warnings());
}

Exit simulate(const Arguments& arguments) {
  properties::Experiment experiment = read_experiment(arguments);
  tell_of_unused_options(arguments);
  const auto threads = static_cast<unsigned>(
      arguments.given("threads") ? arguments.whole("threads", 1, max_threads)
                                 : std::max(1U, std::thread::hardware_concurrency()));
  Population population = read_population(arguments, experiment.terms, experiment.seed);
  experiment.workers = std::move(population.workers);

  Simulated simulated{experiment};
  if (const std::optional<std::string> path = arguments.optional_text("ledger")) {
    OutputFile file(*path);
    LedgerWriter ledger(file.sink(), read_fractions(arguments));
    simulated.result =
        run_with_progress(experiment, threads, ledger_hooks(ledger, experiment, population.names));
    file.commit();
    ledger.tell_of_fractions();
  } else {
    simulated.result = run_with_progress(experiment, threads, {});
  }

  if (const std::optional<std::string> path = arguments.optional_text("report")) {
    Page page = simulation_page(simulated);
    lay_out(page, simulated);
    page.reproduce(arguments, population.files, {{"Seed", std::to_string(experiment.seed)}});
    write_file(*path, page.html());
  }
  if (const std::optional<std::string> path = arguments.optional_text("figure")) {
    write_file(*path, to_svg(cost_chart(simulated)));
  }
  const Format format = read_format(arguments);
  if (format == Format::json) {
    write_json(simulated, standard_output());
  } else if (format == Format::csv) {
    write_csv(simulated, standard_output());
  } else {
    TerminalText text(standard_output());
    lay_out(text, simulated);
  }
  return simulated.holds() ? Exit::holds : Exit::violation;
}

}  // namespace

Command simulate_command() {
  return {
      .name = "simulate",
      .summary = "Run jobs on simulated workers, against the optimum",
      .examples = {{"The paper's experiment, with its figures", "tducb simulate --report run.html"},
                   {"A learner that converges, with intervals",
                    "tducb simulate --learner sequential --runs 20"},
                   {"Your own workers, with a ledger to audit",
                    "tducb simulate workers.csv --ceiling 100 --jobs 500 --ledger ledger.csv"}},
      .groups =
          {{"Experiment",
            {{.name = "workers-file",
              .value = "WORKERS.csv",
              .help = "Columns worker,cost,mjct,mttf, and needs --ceiling; else the paper's 400",
              .file = FileRole::input,
              .positional = true},
             mechanism_option(),
             explore_first_option(),
             {.name = "jobs", .value = "T", .help = "Jobs in each run", .fallback = "1000000"},
             {.name = "runs", .value = "R", .help = "Runs on the same workers", .fallback = "1"},
             {.name = "seed",
              .value = "S",
              .help = "Fixes every draw, and the paper's workers",
              .fallback = "1"},
             {.name = "threads",
              .value = "N",
              .help = "Runs at a time, by default one per core; changes no result"},
             engine_option(Engine::fast)}},
           auction_options("100"),
           job_options(),
           csv_options(),
           {"Output",
            {format_option({Format::csv}),
             report_option(),
             {.name = "figure",
              .value = "FILE.svg",
              .help = "Also write the chart of cost against jobs",
              .file = FileRole::output},
             {.name = "ledger",
              .value = "FILE",
              .help = "Also write every job of the first run, one row per worker",
              .file = FileRole::output},
             fractions_option()}}},
      .run = simulate};
}

}  // namespace tducb::cli
