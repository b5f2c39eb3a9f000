// A platform on tducb::fast alone: one job with given capacities, then a loop that learns them,
// with jobs that overlap, a restart and an alarm.
#include <algorithm>
#include <iostream>
#include <map>
#include <string>
#include <tducb/fast/mechanism.hpp>
#include <vector>

namespace fast = tducb::fast;

void clear_one_job() {
  const std::vector<double> bids{10, 20, 50};
  const std::vector<double> capacities{0.6, 0.6, 0.6};
  std::vector<double> shares(3);
  std::vector<double> payments(3);
  fast::Workspace workspace;
  const fast::Totals totals = fast::clear({.ceiling = 100, .bids = bids, .capacities = capacities},
                                          shares, payments, workspace);
  std::cout << totals.winners << " winners are paid " << totals.total_payment << '\n';
}

// A whole job takes 20 to 80 hours. No task may take over 50 on average, or fail with a chance
// above 10%. A task that is not reported within 12 more jobs is given up.
constexpr fast::Terms terms{.ceiling = 100,
                            .settings = {.constraints = {.deadline = 50, .epsilon = 0.1},
                                         .mjct_min = 20,
                                         .mjct_max = 80,
                                         .mttf_min = 500,
                                         .mttf_max = 900},
                            .open_for = 12};
constexpr fast::LearnerKind learner = fast::LearnerKind::sequential;

// What the platform keeps in its own database.
struct Records {
  struct Report {
    std::uint64_t job;
    fast::Observation outcome;
  };

  std::vector<std::string> names;  // A worker's id is its place here.
  std::multimap<double, Report> reports_by_hour;

  fast::WorkerId id_of(const std::string& name) {
    if (std::ranges::count(names, name) == 0) {
      names.push_back(name);
    }
    return std::ranges::find(names, name) - names.begin();
  }
};

// Stands for the workers. From job 1,201 on, ann gets every third task wrong, at a time unknown.
fast::Observation work(const std::string& name, fast::WorkerId id, std::uint64_t job,
                       double share) {
  const bool fails = name == "ann" && job > 1200 && job % 3 == 0;
  return {.worker = id,
          .duration = share * (job % 2 == 0 ? 30 : 50),
          .failed_at = fails ? std::optional(0.0) : std::nullopt};
}

// A job comes every 10 hours, so several are running at once.
double run_job(fast::Mechanism& mechanism, Records& records,
               const std::map<std::string, double>& prices) {
  const double now = 10 * static_cast<double>(mechanism.jobs_cleared());
  auto& reports = records.reports_by_hour;
  for (; !reports.empty() && reports.begin()->first <= now; reports.erase(reports.begin())) {
    const Records::Report& report = reports.begin()->second;
    mechanism.observe_job(report.job, {&report.outcome, 1});
  }
  std::vector<fast::Bid> offers;
  offers.reserve(prices.size());
  for (const auto& [name, price] : prices) {
    offers.push_back({.worker = records.id_of(name), .price = price});
  }
  const fast::ClearedJob& job = mechanism.clear(offers);
  for (std::size_t place = 0; place < offers.size(); ++place) {
    if (const fast::WorkerId id = offers[place].worker; job.allocation[place] > 0) {
      const fast::Observation outcome =
          work(records.names[id], id, job.number, job.allocation[place]);
      reports.insert({now + outcome.duration, {job.number, outcome}});
    }
  }
  return job.totals.total_cost;
}

int main() {
  clear_one_job();

  const std::map<std::string, double> prices{{"ann", 10}, {"bob", 20}};
  Records records;
  fast::Mechanism mechanism(terms, learner);
  std::cout << "job 1 costs " << run_job(mechanism, records, prices) << '\n';
  while (mechanism.jobs_cleared() < 999) {
    run_job(mechanism, records, prices);
  }

  const std::string saved = mechanism.save();
  mechanism = fast::Mechanism::restore(terms, learner, saved);
  std::cout << "job 1000 costs " << run_job(mechanism, records, prices) << '\n';

  while (mechanism.jobs_cleared() < 2000) {
    run_job(mechanism, records, prices);
  }
  for (const fast::Alarm& alarm : mechanism.alarms()) {
    std::cout << (alarm.worker ? records.names[*alarm.worker] : "the crew")
              << " broke a promise from job " << alarm.first_job << " on\n";
  }
}
