// The text and the page, which say the same things.
#include <fmt/core.h>

#include <cmath>
#include <functional>

#include "commands/simulate/renderings.hpp"
#include "render/figures.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::CurvePoint;
using properties::Estimate;

std::string as_figure(double value, int digits = 5) {
  return reference::to_readable(reference::from_double(value), digits);
}

std::string as_figure(const Estimate& estimate) {
  if (estimate.margin.value_or(0) == 0) {
    return as_figure(estimate.mean);
  }
  // The margin already says that the mean is not exact.
  return replaced(as_figure(estimate.mean) + " ± " + as_figure(*estimate.margin, 2), "~", "");
}

std::string setting(const Simulated& simulated) {
  const properties::Experiment& experiment = simulated.experiment;
  return fmt::format("{} with {} on {}: {} of {}, seed {}, {} engine.",
                     mechanism_name(experiment.terms.rule, experiment.terms.explore_first),
                     name(experiment.learner), counted(experiment.workers.size(), "worker"),
                     counted(experiment.runs, "run"), counted(experiment.jobs, "job"),
                     experiment.seed, experiment.exact ? "exact" : "fast");
}

std::string conclusion(const Simulated& simulated) {
  const properties::ExperimentResult& result = simulated.result;
  std::vector<std::string> faults;
  if (result.constraint_violations > 0) {
    faults.push_back(counted(result.constraint_violations, "task") +
                     " broke the deadline or the failure bound");
  }
  if (result.uncovered_jobs > 0) {
    faults.push_back(counted(result.uncovered_jobs, "job") + " could not be covered");
  }
  if (!faults.empty()) {
    return joined(faults, ", and ");
  }
  return "Every job was covered within the constraints" +
         (result.late_jobs > 0 ? ", but " + counted(result.late_jobs, "job") + " ended late" : "");
}

Table figures_table(const Simulated& simulated) {
  const properties::ExperimentResult& result = simulated.result;
  Table table({{"Per job"},
               {"Cost", Align::right},
               {"Cost/optimum", Align::right},
               {"Payment", Align::right},
               {"Winners", Align::right}});
  const auto add = [&](const char* label, const auto& figures, double cost) {
    table.add({label, as_figure(figures.cost),
               result.optimal.cost > 0 ? as_figure(cost / result.optimal.cost, 4) : "",
               as_figure(figures.payment), as_figure(figures.winners)});
  };
  add("Optimum", result.optimal, result.optimal.cost);
  add("Last job", result.last, result.last.cost.mean);
  add("Mean", result.mean, result.mean.cost.mean);
  return table;
}

std::string rate(std::uint64_t events, std::uint64_t chances, std::string_view noun) {
  return fmt::format(
      "{} in {}: a rate of {}", grouped(events), counted(chances, noun),
      as_figure(static_cast<double>(events) / std::max(static_cast<double>(chances), 1.0), 3));
}

std::vector<Fact> findings(const Simulated& simulated) {
  const auto& [experiment, result] = simulated;
  const reference::JobSettings& settings = experiment.terms.settings;
  const std::string late_bound =
      settings.late_probability ? ", against " + reference::to_readable(*settings.late_probability)
                                : "";
  return {{"Regret", as_figure(result.regret)},
          {"Optimal set", result.optimal_set_from ? "from job " + grouped(*result.optimal_set_from)
                                                  : "not reached"},
          {"Constraint violations", grouped(result.constraint_violations)},
          {"Failures", rate(result.failures, result.tasks, "task") + ", against epsilon " +
                           reference::to_readable(settings.constraints.epsilon)},
          {"Late tasks", rate(result.late_tasks, result.tasks, "task") + late_bound},
          {"Late jobs", rate(result.late_jobs, experiment.jobs * experiment.runs, "job")}};
}

std::vector<std::string> caveats(const Simulated& simulated) {
  const auto& [experiment, result] = simulated;
  std::vector<std::string> notes;
  if (experiment.runs > 1) {
    notes.emplace_back("± gives a 95% interval for the mean over runs. Counts are of all runs.");
  }
  if (result.late_jobs > 0) {
    notes.emplace_back(
        experiment.terms.settings.late_probability
            ? "--late-probability bounds the chance for each task. A job is late if any task is."
            : "--deadline bounds only a task's mean duration. To bound its chance of ending late, "
              "give --late-probability.");
  }
  if (result.uncovered_jobs > 0) {
    notes.emplace_back(
        "Cost and regret leave out the work that nobody could take. More workers, or a larger "
        "--deadline or --epsilon, would cover more.");
  }
  if (experiment.terms.rule == reference::Rule::td_ucb_separated) {
    notes.emplace_back(fmt::format(
        "{} of each run explored{}. Exploration never ends, so no set of winners lasts for good.",
        counted(experiment.terms.schedule().explorations_among(experiment.jobs), "job"),
        experiment.terms.schedule().explores(experiment.jobs) ? ", the last among them" : ""));
  }
  if (experiment.learner == reference::LearnerKind::robust_ucb &&
      experiment.terms.settings.radius_factor < 4) {
    notes.emplace_back("With a radius factor below 4, nothing guarantees the constraints.");
  }
  return notes;
}

Chart curve_chart(const Simulated& simulated, std::string title, std::string y_label,
                  const std::function<Estimate(const CurvePoint&)>& measure) {
  const properties::Experiment& experiment = simulated.experiment;
  Series series{fmt::format("{}, {}", name(experiment.terms.rule), name(experiment.learner))};
  series.stroke = simulated.result.curve.size() > 1 ? Stroke::line : Stroke::dots;
  for (const CurvePoint& point : simulated.result.curve) {
    const auto job = static_cast<double>(point.job);
    const auto [mean, margin] = measure(point);
    series.points.push_back({job, mean});
    if (margin) {
      series.lower.push_back({job, mean - *margin});
      series.upper.push_back({job, mean + *margin});
    }
  }
  return {.title = std::move(title),
          .x_label = "Job",
          .y_label = std::move(y_label),
          .series = {std::move(series)},
          .log_x = true,
          .y_from_zero = true};
}

Chart with_optimum(Chart chart, double optimum) {
  chart.horizontals.push_back({optimum, "optimum " + as_figure(optimum, 4)});
  return chart;
}

void add_curves(Document& page, const Simulated& simulated) {
  page.section("As the mechanism learns");
  page.paragraph("Each point of cost and payment is the mean of the jobs since the point before.");
  page.chart(cost_chart(simulated));
  page.chart(
      with_optimum(curve_chart(simulated, "Total payment for a job", "Payment",
                               [](const CurvePoint& point) { return point.figures.payment; }),
                   simulated.result.optimal.payment));
  page.chart(curve_chart(
      simulated, "Average regret", "Regret so far, per job", [](const CurvePoint& point) {
        const auto jobs = static_cast<double>(point.job);
        const auto [mean, margin] = point.regret;
        return Estimate{mean / jobs, margin ? std::optional(*margin / jobs) : std::nullopt};
      }));
}

Tone tone_of_run(const Simulated& simulated) { return simulated.holds() ? Tone::good : Tone::bad; }

}  // namespace

Chart cost_chart(const Simulated& simulated) {
  return with_optimum(curve_chart(simulated, "Cost of a job (negative social welfare)", "Cost",
                                  [](const CurvePoint& point) { return point.figures.cost; }),
                      simulated.result.optimal.cost);
}

Page simulation_page(const Simulated& simulated) {
  return {"Simulation", tone_of_run(simulated), conclusion(simulated), setting(simulated)};
}

void lay_out(Document& out, const Simulated& simulated) {
  if (!out.is_page()) {
    out.paragraph(setting(simulated));
  }
  out.section("Against the optimum");
  if (out.is_page()) {
    out.paragraph("The optimum is the same rule, given every worker's true means.");
  }
  out.indent(2);
  out.table(figures_table(simulated));
  out.gap();
  out.facts(findings(simulated));
  out.indent(0);
  out.gap();
  if (!out.is_page()) {
    out.line("", conclusion(simulated) + '.', tone_of_run(simulated), "");
  }
  for (const std::string& note : caveats(simulated)) {
    out.paragraph(note);
  }
  if (out.is_page()) {
    add_curves(out, simulated);
  }
}

}  // namespace tducb::cli
