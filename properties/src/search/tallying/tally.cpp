#include "search/tallying/tally.hpp"

#include <algorithm>

namespace tducb::checker {
namespace {

void note_ranges(Report& counts, const Question& question) {
  const auto note = [&](std::string_view name, const Rational& value) {
    counts.ranges[std::string(name)] = {value, value};
  };
  note("bidders", bidder_count(question));
  note("floor", question.floor);
  if (!question.ceiling.is_zero()) {
    note("ceiling", question.ceiling);
  }
  for (const Field& field : *question.fields) {
    if (!field.is_per_offer() && field.size_in(question) > 0) {
      note(field.name,
           field.holds<OneNumber>() ? *field.as<OneNumber>(question) : field.size_in(question));
    }
  }
  if (!question.owners.empty()) {
    note("offers", question.owners.size());
  }
  if (question.run) {
    note("jobs", question.run->jobs);
  } else {
    const auto [least, most] = std::ranges::minmax_element(question.capacities);
    counts.ranges["capacities"] = {*least, *most};
  }
}

}  // namespace

void Tally::describe(Report& counts, const Question& truth) const {
  // Beside auctions, the runs of `horizon-dsic` would only blur what was searched.
  if (!counts.kinds.empty()) {
    return;
  }
  for (const Kind& kind : market_.kinds(truth)) {
    counts.kinds[std::string(kind.name)] += kind.present ? 1 : 0;
  }
  note_ranges(counts, truth);
}

void Tally::record(Search& search, const Setup& setup, const Findings& found) const {
  Report& counts = search.counts();
  counts.queries += found.queries;
  counts.skips.requests += found.skipped;
  counts.errors.requests += found.failed;
  counts.declined += found.declined ? 1 : 0;
  counts.sweeps += found.all.sweeps;
  counts.moved += found.all.moved;
  counts.coarse = counts.coarse || found.coarse;
  for (const std::uint64_t question : found.questions) {
    counts.questions.add(question);
  }
  if (setup.averages()) {
    (counts.chance ? *counts.chance : counts.chance.emplace()).add(found.chance);
  }
  for (const Law* law : laws_) {
    if (found.wrongly_declined && !law->judges_refusal) {
      Doubt& doubt = search.findings(law->name).doubt;
      doubt = std::max(doubt, {Doubt::Kind::declined_unchecked, explain_refusal({})});
    }
    const auto own = found.laws.find(law->name);
    if (own == found.laws.end() || own->second.checks == 0) {
      continue;
    }
    LawResult& result = search.counts(law->name);
    result.checks += own->second.checks;
    Evidence& evidence = result.evidence;
    evidence.sweeps += own->second.sweeps;
    evidence.moved += own->second.moved;
  }
}

void Tally::record_auction(Search& search, const Setup& setup, const Question& truth,
                           const Findings& found) const {
  const Allowance allowance = setup.allowance(truth);
  // With enough for all, a rule may still turn bidders away, as one that sells a digital good
  // does.
  const bool is_contested = found.all.moved > 0 || found.rationed || market_.is_contested(truth);
  search.counts().runs += truth.run ? 1 : 0;
  for (const Kind& kind : found.kinds) {
    search.counts().kinds[std::string(kind.name)] |= kind.present ? 1 : 0;
  }
  const bool is_resolved = allowance.gain + 2 * allowance.payment < allowance.stake;
  for (const Law* law : laws_) {
    if (const auto own = found.laws.find(law->name);
        own == found.laws.end() || own->second.checks == 0) {
      continue;
    }
    Evidence& evidence = search.counts(law->name).evidence;
    evidence.auctions = 1;
    evidence.traded = found.traded ? 1 : 0;
    evidence.contested = is_contested ? 1 : 0;
    evidence.resolved = !law->counts_money || is_resolved ? 1 : 0;
    evidence.runs = truth.run ? 1 : 0;
    evidence.watched = found.shows_capacities ? 1 : 0;
    evidence.learnt = found.learnt ? 1 : 0;
  }
}

void Tally::record_gains(Search& search, const OwnAuction& own, const Case& examined,
                         std::vector<Gain> gains) const {
  if (std::ranges::none_of(
          laws_, [](const Law* law) { return law->is_gain && law->on_sweep != nullptr; })) {
    gains.clear();
  }
  std::vector<Rational> amounts;
  std::ranges::transform(gains, std::back_inserter(amounts), &Gain::gain);
  search.counts().averages = Averages::of(market_, examined.truth, examined.answer(), amounts);
  for (Gain& gain : gains) {
    if (gain.gain > 0 || examined.wins(gain.place)) {
      gain.case_index = search.index();
      gain.auction = own.name;
      gain.bidder = own.bidders.empty() ? std::to_string(gain.place + 1) : own.bidders[gain.place];
      search.counts().gains.push_back(std::move(gain));
    }
  }
}

void Tally::record_unfinished(Search& search, const Setup& setup, const OwnAuction& own,
                              const Case& examined) const {
  const Findings& found = examined.so_far();
  const std::size_t swept = *found.bidders_swept;
  Report& counts = search.counts();
  record(search, setup, found);
  note_ranges(counts, examined.truth);
  std::vector<Gain> gains = found.gains;
  std::erase_if(gains, [&](const Gain& gain) { return gain.place >= swept && gain.gain == 0; });
  record_gains(search, own, examined, std::move(gains));
  counts.cases = 0;
  counts.averages = {};
  for (LawResult& result : counts.laws) {
    result.cases = 0;
  }
  counts.unfinished = {1, bidder_count(examined.truth), swept};
  merge_into(search.findings(), counts);
}

void Tally::note_memory(Search& search, const Behaviour& behaviour, const Recall& recall) const {
  Report& report = search.findings();
  report.memory_unchecked = report.memory_unchecked || recall.state() == Recall::State::impossible;
  report.memory_pending =
      report.memory_pending || (recall.state() == Recall::State::pending && recall.has_auctions());
  for (const Law* law : behaviour.memory_undecided ? laws_ : std::vector<const Law*>{}) {
    Doubt& doubt = search.findings(law->name).doubt;
    doubt = std::max(doubt, {Doubt::Kind::memory_or_chance});
  }
}

void Tally::note_chance(Search& search, const Setup& setup, const Question& truth) const {
  if (!setup.averages() && setup.behaviour.variations == 0) {
    return;
  }
  std::optional<Chance>& chance = search.findings().chance;
  (chance ? *chance : chance.emplace()).varied = setup.behaviour.variations > 0;
  if (setup.averages()) {
    chance->least_provable =
        std::max(chance->least_provable, least_provable(setup.behaviour, truth));
    if (const std::optional<Counterexample>& loss = setup.behaviour.losing_answer;
        loss && !search.has_set_aside(loss->law, Excuse::Kind::chance)) {
      search.set_aside({*loss,
                        {Excuse::Kind::chance, "--in-expectation", 0,
                         "it is one answer of a subject that is judged on its means"}});
    }
  }
  for (const Law* law : laws_) {
    if (law->judged == Judged::on_means && setup.averages()) {
      LawResult& result = search.findings(law->name);
      const std::optional<Counterexample>& found = result.counterexample;
      result.largest_gain = found && law->is_gain ? std::max(found->amount / found->scale,
                                                             result.largest_mean.fraction())
                                                  : 0;
      result.largest = result.dearest =
          result.largest_mean.amount > 0 ? std::optional(result.largest_mean) : std::nullopt;
    }
  }
}

}  // namespace tducb::checker
