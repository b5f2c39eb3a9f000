// Joining reports. Every choice here is the same in whatever order they are joined.
#include <algorithm>
#include <tuple>

#include "search/interfaces/report.hpp"

namespace tducb::checker {
namespace {

/// Beyond what is_plainer() says, the earlier case is kept.
bool is_preferred(const Counterexample& a, const Counterexample& b) {
  return is_plainer(a, b) || (!is_plainer(b, a) && a.case_index < b.case_index);
}

void merge_law(LawResult& result, const LawResult& more) {
  result.recorded_lack.reset();  // The whole is weighed afresh.
  result.cases += more.cases;
  result.checks += more.checks;
  result.history_steps += more.history_steps;
  for (const auto& [name, count] : evidence_counts) {
    result.evidence.*count += more.evidence.*count;
  }
  result.largest_gain = std::max(result.largest_gain, more.largest_gain);
  for (const std::optional<Size>* size : {&more.largest, &more.dearest}) {
    if (*size) {
      result.note_breach(**size);
    }
  }
  result.doubt = std::max(result.doubt, more.doubt);
  if (more.counterexample &&
      (!result.counterexample || is_preferred(*more.counterexample, *result.counterexample))) {
    result.counterexample = more.counterexample;
  }
}

}  // namespace

bool is_faint(const Counterexample& found) {
  return found.amount * 99 <= 1 || found.amount * tuning::rounding_part <= found.scale;
}

bool is_plainer(const Counterexample& a, const Counterexample& b) {
  const auto rank = [](const Counterexample& c) {
    return std::tuple(c.history.has_value(), c.is_impossible, !c.history && is_faint(c));
  };
  return rank(a) < rank(b);
}

void Chance::add(const Chance& more) {
  varied = varied || more.varied;
  draws += more.draws;
  variance += more.variance;
  deepest = std::max(deepest, more.deepest);
  least_provable = std::max(least_provable, more.least_provable);
  hidden_in_runs = std::max(hidden_in_runs, more.hidden_in_runs);
}

void Lapses::add(const Lapses& more) {
  requests += more.requests;
  cases += more.cases;
  if (more.example && (!example || more.example_case < example_case)) {
    example = more.example;
    example_case = more.example_case;
  }
}

void LawResult::note_breach(const Size& size) {
  // Of equal fractions, the one nearest an everyday scale is the easiest to picture.
  const auto rank = [](const Size& s) {
    return std::tuple(s.fraction(), std::min(s.scale / 100, 100 / s.scale), s.scale);
  };
  if (!largest || rank(size) > rank(*largest)) {
    largest = size;
  }
  dearest = dearest
                ? Size{std::max(size.amount, dearest->amount), std::max(size.scale, dearest->scale)}
                : size;
}

void LawResult::take_violation(const LawResult& other) {
  counterexample = other.counterexample;
  largest = other.largest;
  dearest = other.dearest;
  largest_gain = other.largest_gain;
}

void merge_into(Report& report, const Report& other) {
  if (report.market != other.market ||
      !std::ranges::equal(report.laws, other.laws, {}, &LawResult::law, &LawResult::law)) {
    throw reference::InvalidInput("reports on different laws cannot be merged");
  }
  for (const std::array<std::uint64_t, 3>& shard : other.shards) {
    if (!report.shards.insert(shard).second) {
      throw reference::InvalidInput("shard " + std::to_string(shard[1]) + '/' +
                                    std::to_string(shard[2]) +
                                    " is repeated; both results have it");
    }
  }
  for (std::size_t place = 0; place < report.laws.size(); ++place) {
    merge_law(report.laws[place], other.laws[place]);
  }
  for (const auto& [kind, count] : other.kinds) {
    report.kinds[kind] += count;
  }
  for (const auto& [name, range] : other.ranges) {
    Range<Rational>& whole = report.ranges.try_emplace(name, range).first->second;
    whole = {std::min(whole.least, range.least), std::max(whole.most, range.most)};
  }
  for (const auto count : {&Report::cases, &Report::queries, &Report::declined, &Report::too_large,
                           &Report::runs, &Report::sweeps, &Report::moved}) {
    report.*count += other.*count;
  }
  report.interrupted = report.interrupted || other.interrupted;
  for (const auto& [name, flag] : search_flags) {
    report.*flag = report.*flag || other.*flag;
  }
  report.has_evidence = report.has_evidence && other.has_evidence;
  report.questions.add(other.questions);
  report.skips.add(other.skips);
  report.errors.add(other.errors);
  if (other.failure && (!report.failure || report.went_on)) {
    report.went_on = other.went_on;
    report.failure = other.went_on ? report.errors.example : other.failure;
  }
  report.memory = report.memory ? report.memory : other.memory;
  if (other.chance) {
    (report.chance ? *report.chance : report.chance.emplace()).add(*other.chance);
  }
  report.gains.insert(report.gains.end(), other.gains.begin(), other.gains.end());
  if (report.gains.size() > 2 * most_gains) {
    rank_gains(report);
  }
  report.averages.add(other.averages);
  for (const auto& [name, count] : unfinished_counts) {
    report.unfinished.*count += other.unfinished.*count;
  }
  // A remedy was tried on the whole only if it was on each part.
  if (report.remedy && other.remedy && report.remedy->words == other.remedy->words) {
    report.remedy = other.remedy->verdict == Verdict::pass ? report.remedy : other.remedy;
  } else {
    report.remedy.reset();
  }
  for (const SetAside& entry : other.set_aside) {
    set_aside(report, entry);
  }
  // Each shard tries the whole proof. What one of them saw against it counts for all.
  if (other.proof && (!report.proof || std::tie(other.proof->status, other.proof->cause) >
                                           std::tie(report.proof->status, report.proof->cause))) {
    report.proof = other.proof;
  }
  // Shards agree on their fit, but only those that met an error say that they skipped it.
  if (other.fitted && (!report.fitted || other.fitted->size() > report.fitted->size())) {
    report.fitted = other.fitted;
  }
}

void set_aside(Report& report, SetAside entry) {
  const auto key = [](const SetAside& one) { return std::tie(one.found.law, one.excuse.option); };
  const auto place = std::ranges::lower_bound(report.set_aside, key(entry), {}, key);
  if (place == report.set_aside.end() || key(*place) != key(entry)) {
    report.set_aside.insert(place, std::move(entry));
    return;
  }
  // Of these two kinds a search takes only the first that it meets, since each is dear to show.
  const bool keeps_first =
      entry.excuse.kind == Excuse::Kind::no_answer || entry.excuse.kind == Excuse::Kind::chance;
  const auto rank = [&](const SetAside& one) {
    return std::tuple(one.excuse.allowed, keeps_first ? 0 : one.found.amount,
                      UINT64_MAX - one.found.case_index);
  };
  if (rank(entry) > rank(*place)) {
    *place = std::move(entry);
  }
}

void rank_gains(Report& report) {
  std::ranges::sort(report.gains, [](const Gain& a, const Gain& b) {
    return std::tie(b.gain, a.case_index, a.place) < std::tie(a.gain, b.case_index, b.place);
  });
  report.gains.resize(std::min(report.gains.size(), most_gains));
}

}  // namespace tducb::checker
