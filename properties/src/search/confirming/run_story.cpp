#include "search/confirming/run_story.hpp"

#include <algorithm>

namespace tducb::checker {
namespace {

struct Earned {
  Rational share;
  Rational payment;
};

/// In one job, under any of these names.
Earned earned_in(const PlayedJob& job, std::span<const std::size_t> names) {
  Earned earned;
  for (std::size_t place = 0; place < job.workers.size(); ++place) {
    if (std::ranges::count(names, job.workers[place]) > 0) {
      earned.share += job.reply.allocation[place];
      earned.payment += job.reply.payments[place];
    }
  }
  return earned;
}

void add_to(Stretch& whole, const Stretch& part) {
  for (const auto& [name, figure] : stretch_figures) {
    whole.*figure += part.*figure;
  }
}

/// Neighbouring jobs join while the worker works in the same runs, and the lie pays or not alike.
std::vector<Stretch> stretches_of(const Counterexample& found, std::size_t worker,
                                  const Rational& noise) {
  const Witness& witness = found.witness;
  const std::vector<std::optional<Rational>> costs = costs_of(witness.truth, worker);
  const std::vector<std::size_t> names =
      witness.lie ? offers_in_lie(witness, worker) : std::vector<std::size_t>{};
  const auto pattern = [](const Stretch& s) {
    return std::tuple(s.share.sign(), s.lying_share.sign(), s.gain.sign());
  };
  std::vector<Stretch> all;
  for (std::uint64_t job = 1; job <= witness.truth.run->jobs; ++job) {
    const Rational cost = in_job(costs, job).value_or(0);
    const Earned truthful = earned_in(found.answer->trace->jobs[job - 1], std::array{worker});
    const Earned lying =
        witness.lie ? earned_in(found.other_answer->trace->jobs[job - 1], names) : Earned{};
    const Rational utility = truthful.payment - cost * truthful.share;
    const Rational gain = witness.lie ? lying.payment - cost * lying.share - utility : utility;
    const Stretch one{Jobs{job, job}, truthful.share, truthful.payment,
                      lying.share,    lying.payment,  abs(gain) > noise ? gain : 0};
    if (all.empty() || pattern(all.back()) != pattern(one)) {
      all.push_back(one);
    } else {
      add_to(all.back(), one);
      all.back().jobs->last = job;
    }
  }
  return all;
}

/// Those with the most at stake, in order, and then the rest as one.
std::vector<Stretch> shortened(std::vector<Stretch> all) {
  if (all.size() > tuning::most_stretches) {
    std::ranges::stable_sort(all, std::greater<>(), [](const Stretch& s) { return abs(s.gain); });
    Stretch rest;
    for (; all.size() >= tuning::most_stretches; all.pop_back()) {
      add_to(rest, all.back());
    }
    std::ranges::sort(all, {}, [](const Stretch& s) { return s.jobs->first; });
    all.push_back(std::move(rest));
  }
  for (Stretch& stretch : all) {
    for (const auto& [name, figure] : stretch_figures) {
      stretch.*figure = rounded(stretch.*figure, tuning::stretch_digits);
    }
  }
  return all;
}

std::vector<std::string> unused_terms(const Setup& setup, const Counterexample& found) {
  const Question& run = found.witness.lie ? *found.witness.lie : found.witness.truth;
  const Answer& known = found.witness.lie ? *found.other_answer : *found.answer;
  std::vector<std::string> unused;
  for (const Market::Incidental& term : setup.market.incidentals(run)) {
    bool was_tried = false;
    const auto makes_a_difference = [&](const std::function<void(Question&)>& edit) {
      Question changed = run;
      edit(changed);
      if (!fault_in(setup.market, changed).empty()) {
        return false;
      }
      was_tried = true;
      const Answer answer = setup.subject.answer(changed);
      return answer.lapse || answer.allocation != known.allocation ||
             answer.payments != known.payments;
    };
    if (std::ranges::none_of(term.edits, makes_a_difference) && was_tried) {
      unused.push_back(term.name);
    }
  }
  return unused;
}

}  // namespace

void tell_run(const Setup& setup, const Law& law, Counterexample& found) {
  const Question& truth = found.witness.truth;
  if (!truth.run || !found.answer->trace || truth.run->jobs > max_traced_jobs) {
    return;
  }
  const std::optional<std::size_t> worker = found.witness.focus.value_or(Focus{}).bidder;
  if (worker && law.counts_money && !law.asks_against) {
    found.stretches =
        shortened(stretches_of(found, *worker, setup.allowance(truth).money / truth.run->jobs));
  }
  // A law about learning reads the terms itself, and a built-in mechanism is known to use them.
  if (law.read_run == nullptr && !law.asks_against && !setup.subject.traits().deterministic) {
    try {
      found.unused = unused_terms(setup, found);
    } catch (const Stopped&) {
      return;
    }
  }
}

}  // namespace tducb::checker
