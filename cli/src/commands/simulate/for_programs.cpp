// JSON and CSV.
#include <array>

#include "commands/simulate/renderings.hpp"
#include "render/json_result.hpp"
#include "tables/writer.hpp"

namespace tducb::cli {
namespace {

using properties::Estimate;
using properties::JobFigures;

/// `write` puts one value.
template <class Number, class Write>
void write_figures(JsonWriter& json, std::string_view key, const JobFigures<Number>& figures,
                   const Write& write) {
  json.key(key).object();
  write(json.key("cost"), figures.cost);
  write(json.key("payment"), figures.payment);
  write(json.key("winners"), figures.winners);
  json.end();
}

void write_mean(JsonWriter& json, const Estimate& estimate) { json.number(estimate.mean); }

void write_interval(JsonWriter& json, const Estimate& estimate) {
  const double margin = estimate.margin.value();
  json.array().number(estimate.mean - margin).number(estimate.mean + margin).end();
}

}  // namespace

void write_json(const Simulated& simulated, Sink& sink) {
  const auto& [experiment, result] = simulated;
  JsonWriter json = begin_result(sink);
  write_mechanism(json, experiment.terms.rule, experiment.terms.explore_first);
  json.key("learner").string(name(experiment.learner));
  json.key("engine").string(experiment.exact ? "exact" : "fast");
  json.key("seed").integer(experiment.seed);
  json.key("workers").integer(experiment.workers.size());
  json.key("jobs").integer(experiment.jobs);
  json.key("runs").integer(experiment.runs);
  json.key("regret").number(result.regret.mean);
  json.key("constraint_violations").integer(result.constraint_violations);
  json.key("uncovered_jobs").integer(result.uncovered_jobs);
  json.key("tasks").integer(result.tasks);
  json.key("failures").integer(result.failures);
  json.key("late_tasks").integer(result.late_tasks);
  json.key("late_jobs").integer(result.late_jobs);
  json.key("optimal_set_from");
  result.optimal_set_from ? json.integer(*result.optimal_set_from) : json.null();
  write_figures(json, "optimal", result.optimal,
                [](JsonWriter& writer, double value) { writer.number(value); });
  write_figures(json, "last", result.last, write_mean);
  write_figures(json, "mean", result.mean, write_mean);
  json.key("intervals");
  if (experiment.runs > 1) {
    write_interval(json.object().key("regret"), result.regret);
    write_figures(json, "last", result.last, write_interval);
    write_figures(json, "mean", result.mean, write_interval);
    json.end();
  } else {
    json.null();
  }
  json.end();
}

void write_csv(const Simulated& simulated, Sink& sink) {
  CsvWriter csv(sink);
  for (const char* heading :
       {"job", "cost", "payment", "winners", "regret", "optimal_cost", "optimal_payment",
        "optimal_winners", "cost_margin", "payment_margin", "winners_margin", "regret_margin"}) {
    csv.text(heading);
  }
  csv.end_row();
  const JobFigures<double>& optimal = simulated.result.optimal;
  for (const auto& [job, figures, regret] : simulated.result.curve) {
    const std::array estimates{figures.cost, figures.payment, figures.winners, regret};
    csv.integer(job);
    for (const Estimate& estimate : estimates) {
      csv.number(estimate.mean);
    }
    csv.number(optimal.cost).number(optimal.payment).number(optimal.winners);
    for (const Estimate& estimate : estimates) {
      estimate.margin ? csv.number(*estimate.margin) : csv.blank();
    }
    csv.end_row();
  }
}

}  // namespace tducb::cli
