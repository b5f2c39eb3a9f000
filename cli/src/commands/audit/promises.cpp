#include "commands/audit/promises.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>

#include "text.hpp"

namespace tducb::cli {
namespace {

using Standing = PromiseReport::Standing;

std::string_view name_of(Standing standing) {
  constexpr std::array names{"not checked", "kept", "undecided", "broken"};
  return names[static_cast<std::size_t>(standing)];
}

std::string rate_or_dash(std::optional<double> rate) { return rate ? percentage(*rate) : "-"; }

/// Those with a task: first any that a warning names, and then the busiest.
std::vector<reference::WorkerId> workers_to_list(const PromiseReport& report) {
  std::vector<bool> is_named(report.workers.size());
  const auto mark = [&](const auto& entries) {
    for (const auto& entry : entries) {
      if (entry.worker) {
        is_named[*entry.worker] = true;
      }
    }
  };
  mark(report.alarms);
  mark(report.backlogs);
  std::vector<reference::WorkerId> workers;
  for (reference::WorkerId worker = 0; worker < report.workers.size(); ++worker) {
    if (report.workers[worker].tasks > 0) {
      workers.push_back(worker);
    }
  }
  std::ranges::stable_sort(workers, std::greater{}, [&](reference::WorkerId worker) {
    return std::pair<bool, std::uint64_t>(is_named[worker], report.workers[worker].tasks);
  });
  return workers;
}

std::string crew_in_words(const PromiseReport& report) {
  const fast::Promised& promised = report.promised;
  const TaskCounts& crew = report.crew;
  std::string text = fmt::format("Of {}, {} had no outcome.", counted(crew.tasks, "task"),
                                 rate_or_dash(PromiseReport::unfinished_rate(crew)));
  if (const std::optional<double> failed = report.failed_rate(crew)) {
    const bool all_say = crew.passed == 0 || crew.passed + crew.failed == crew.finished;
    text += (all_say ? " Of the rest, " : " Of those that say yes or no, ") + percentage(*failed) +
            " failed" +
            (promised.epsilon ? ", against --epsilon " + readable(*promised.epsilon) + '.'
                              : "; --epsilon checks that.");
  } else if (!report.tells_failures) {
    text += " The ledger does not say which failed.";
  }
  if (const std::optional<double> mean = PromiseReport::mean_duration(crew)) {
    text += " The mean duration was " + roughly(*mean) +
            (promised.deadline ? ", against --deadline " + readable(*promised.deadline) + '.'
                               : "; --deadline checks that.");
  }
  if (const std::optional<double> late = report.late_rate(crew)) {
    text += fmt::format(
        " It was missed by {} of tasks and {} of jobs; {}.", percentage(*late),
        rate_or_dash(report.late_job_rate()),
        promised.late_probability
            ? "--late-probability " + readable(*promised.late_probability) + " bounds the first"
            : "only the mean was promised");
  }
  if (report.on_failures() == Standing::undecided || report.on_deadline() == Standing::undecided) {
    text += report.backlogs.empty() && !report.unjudged
                ? " A bound was exceeded, but by no more than chance may explain."
                : " Too many outcomes are missing to say that a promise was kept.";
  }
  return text;
}

Table promise_table(const AuditResult& result, std::size_t most_rows) {
  const PromiseReport& report = *result.promises;
  Table table({{"worker"},
               {"tasks", Align::right},
               {"failed", Align::right},
               {"late", Align::right},
               {"unfinished", Align::right},
               {"mean duration", Align::right}});
  const auto add = [&](const std::string& worker, const TaskCounts& counts) {
    const std::optional<double> mean = PromiseReport::mean_duration(counts);
    table.add({worker, grouped(counts.tasks), rate_or_dash(report.failed_rate(counts)),
               rate_or_dash(report.late_rate(counts)),
               rate_or_dash(PromiseReport::unfinished_rate(counts)), mean ? roughly(*mean) : "-"});
  };
  const std::vector<reference::WorkerId> workers = workers_to_list(report);
  for (const reference::WorkerId worker :
       std::span(workers).first(std::min(most_rows, workers.size()))) {
    add(result.roster.name(worker), report.workers[worker]);
  }
  add("(all " + grouped(workers.size()) + ')', report.crew);
  return table;
}

void add_promise_charts(Document& page, const PromiseReport& report) {
  const auto draw = [&](Chart& chart, std::string name, double scale, const auto& figure_of) {
    Series series{.name = std::move(name)};
    for (const auto& [last_job, counts] : report.periods) {
      if (const std::optional<double> figure = figure_of(counts)) {
        series.points.push_back({static_cast<double>(last_job), scale * *figure});
      }
    }
    if (!series.points.empty()) {
      series.stroke = series.points.size() == 1 ? Stroke::dots : Stroke::line;
      chart.series.push_back(std::move(series));
    }
  };
  const auto show = [&](Chart& chart, std::optional<double> bound, double scale, std::string name) {
    if (bound) {
      chart.horizontals.push_back({scale * *bound, std::move(name)});
    }
    chart.x_label = "job, by its place in the ledger";
    chart.y_from_zero = true;
    if (!chart.series.empty()) {
      page.chart(chart);
    }
  };
  Chart failures{.title = "Failed and unfinished tasks", .y_label = "% of tasks"};
  draw(failures, "failed", 100, std::bind_front(&PromiseReport::failed_rate, &report));
  draw(failures, "unfinished", 100, PromiseReport::unfinished_rate);
  show(failures, report.promised.epsilon, 100, "epsilon");
  Chart durations{.title = "The mean duration of a task", .y_label = "time"};
  draw(durations, "", 1, PromiseReport::mean_duration);
  show(durations, report.promised.deadline, 1, "deadline");
  Chart lateness{.title = "Late tasks", .y_label = "% of tasks"};
  draw(lateness, "", 100, std::bind_front(&PromiseReport::late_rate, &report));
  show(lateness, report.promised.late_probability, 100, "late probability");
}

void write_figure(JsonWriter& json, std::string_view key, std::optional<double> figure) {
  json.key(key);
  figure ? json.number(*figure) : json.null();
}

void write_rates(JsonWriter& json, const PromiseReport& report, const TaskCounts& counts) {
  json.key("tasks").integer(counts.tasks);
  write_figure(json, "failed_rate", report.failed_rate(counts));
  write_figure(json, "late_rate", report.late_rate(counts));
  write_figure(json, "unfinished_rate", PromiseReport::unfinished_rate(counts));
  write_figure(json, "mean_duration", PromiseReport::mean_duration(counts));
}

}  // namespace

std::string promises_in_brief(const AuditResult& result) {
  if (result.market) {
    return "";
  }
  const Standing deadline = result.promises ? result.promises->on_deadline() : Standing{};
  const Standing failures = result.promises ? result.promises->on_failures() : Standing{};
  if (deadline == failures) {
    return fmt::format(" The promises on the deadline and on failures were {}.", name_of(deadline));
  }
  return fmt::format(" The promise on the deadline was {}, and that on failures was {}.",
                     name_of(deadline), name_of(failures));
}

void add_promises(Document& out, const AuditResult& result, std::size_t most_rows) {
  out.section("The promises");
  out.paragraph(crew_in_words(*result.promises));
  add_promise_charts(out, *result.promises);
  out.table(promise_table(result, most_rows));
}

void write_promises(JsonWriter& json, const AuditResult& result) {
  const PromiseReport& report = *result.promises;
  json.object().key("on_deadline").string(name_of(report.on_deadline()));
  json.key("on_failures").string(name_of(report.on_failures()));
  write_figure(json, "deadline", report.promised.deadline);
  write_figure(json, "epsilon", report.promised.epsilon);
  write_figure(json, "late_probability", report.promised.late_probability);
  write_rates(json.key("crew").object(), report, report.crew);
  write_figure(json, "late_job_rate", report.late_job_rate());
  json.end().key("workers").array();
  for (const reference::WorkerId worker : workers_to_list(report)) {
    json.object().key("worker").string(result.roster.name(worker));
    write_rates(json, report, report.workers[worker]);
    json.end();
  }
  json.end().end();
}

JunitCase promises_case(const AuditResult& result) {
  const PromiseReport& report = *result.promises;
  JunitCase test{.name = "promises",
                 .message = promises_in_brief(result).substr(1),
                 .details = crew_in_words(report)};
  if (report.on_deadline() == Standing::not_checked &&
      report.on_failures() == Standing::not_checked) {
    test.result = JunitResult::skipped;
  } else if (result.is_strict && !report.alarms.empty()) {
    test.result = JunitResult::failure;
  }
  const Table table = promise_table(result, result.limits.shown);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    test.details += '\n' + std::string(table.cell(row, 0));
    for (std::size_t column = 1; column < table.headings().size(); ++column) {
      test.details += fmt::format("{} {} {}", column == 1 ? ':' : ';',
                                  table.headings()[column].text, table.cell(row, column));
    }
  }
  return test;
}

}  // namespace tducb::cli
