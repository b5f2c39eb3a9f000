// Version 1 holds one auction and at most one other bid. Version 2 holds two whole requests.
#include <algorithm>
#include <cmath>

#include "formats/documents.hpp"
#include "formats/request.hpp"
#include "formats/scenario.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "questions/one_job.hpp"
#include "questions/text.hpp"
#include "search/judging/judge.hpp"

namespace tducb::checker {
namespace {

using json::add;

/// The laws that version 1 can hold.
constexpr std::array<std::string_view, 9> first_laws{
    "dsic",        "ir",        "feasibility",       "monotonicity",
    "optimality",  "agreement", "learner-agreement", "pessimism",
    "horizon-dsic"};

bool is_in_version_1(std::string_view law) { return std::ranges::count(first_laws, law) > 0; }

/// Version 1 knows only the market that is searched by default. Version 2 keeps its fields too.
bool is_in_version_1(const Market& market) { return market.about().option.empty(); }

const char* key_of_other_answer(const Counterexample& found) {
  return found.compares_programs  ? "against_outcome"
         : version_of(found) == 1 ? "misreport_outcome"
                                  : "lie_outcome";
}

void add_answer(Json& object, std::string_view key, const std::optional<Answer>& answer) {
  if (answer) {
    Json& entry = add(object, key, json::object());
    add(entry, "allocation", json::list(answer->allocation, json::exact));
    add(entry, "payments", json::list(answer->payments, json::exact));
    if (answer->refusal) {
      add(entry, "error", json::string(*answer->refusal));
    }
  }
}

std::optional<Answer> read_answer(const std::optional<Node>& object) {
  if (!object) {
    return std::nullopt;
  }
  Answer answer;
  answer.allocation = (*object)["allocation"].numbers(&Node::result);
  answer.payments = (*object)["payments"].numbers(&Node::result);
  if (const std::optional<Node> error = object->find("error")) {
    answer.refusal = error->text();
  }
  return answer;
}

void add_curve(Json& object, std::string_view key, std::vector<UtilityPoint> curve) {
  std::erase_if(curve, [](const UtilityPoint& point) {
    return !std::isfinite(point.x) || !std::isfinite(point.y);
  });
  if (!curve.empty()) {
    Json& entry = add(object, key, json::object());
    add(entry, "x",
        json::list(curve, [](const UtilityPoint& point) { return json::real(point.x + 0); }));
    add(entry, "y",
        json::list(curve, [](const UtilityPoint& point) { return json::real(point.y + 0); }));
  }
}

std::vector<UtilityPoint> read_curve(const std::optional<Node>& object) {
  std::vector<UtilityPoint> curve;
  if (object) {
    const std::vector<Rational> x = (*object)["x"].numbers();
    const std::vector<Rational> y = (*object)["y"].numbers();
    for (std::size_t place = 0; place < std::min(x.size(), y.size()); ++place) {
      curve.push_back({reference::to_double(x[place]), reference::to_double(y[place])});
    }
  }
  return curve;
}

Json stretch_json(const Stretch& stretch) {
  Json object = json::object();
  if (stretch.jobs) {
    add(object, "first", json::whole(stretch.jobs->first));
    add(object, "last", json::whole(stretch.jobs->last));
  }
  for (const auto& [key, figure] : stretch_figures) {
    add(object, key, json::exact(stretch.*figure));
  }
  return object;
}

Stretch read_stretch(const Node& object) {
  Stretch stretch;
  if (const std::optional<Node> first = object.find("first")) {
    stretch.jobs = {first->whole(1), object["last"].whole(1)};
  }
  for (const auto& [key, figure] : stretch_figures) {
    stretch.*figure = object[key].result();
  }
  return stretch;
}

void add_auction(Json& object, const Counterexample& found) {
  const Witness& witness = found.witness;
  add(object, "demand", json::exact(witness.truth.demand.value()));
  add(object, "floor", json::exact(witness.truth.floor));
  add(object, "ceiling", json::exact(witness.truth.ceiling));
  add(object, "bids", json::list(witness.truth.bids, json::exact));
  add(object, "capacities", json::list(witness.truth.capacities, json::exact));
  if (witness.focus && witness.focus->bidder) {
    add(object, "worker", json::whole(*witness.focus->bidder));
    if (witness.lie && version_of(found) == 1) {
      add(object, "misreport", json::exact(witness.lie->bids[*witness.focus->bidder]));
    }
  }
}

Witness read_auction(const Node& object, bool needs_misreport) {
  reference::Auction auction;
  auction.demand = object["demand"].number();
  auction.floor = object["floor"].number();
  auction.ceiling = object["ceiling"].number();
  auction.bids = object["bids"].numbers();
  auction.capacities = object["capacities"].numbers();
  try {
    validate(auction);
  } catch (const reference::InvalidInput& error) {
    object.refuse(error.what());
  }
  if (auction.bids.empty()) {
    object["bids"].refuse("must not be empty");
  }
  Witness witness{as_question(auction)};
  std::optional<std::size_t> worker;
  if (needs_misreport || object.find("worker")) {
    worker = object["worker"].whole(0, auction.bids.size() - 1);
  }
  if (needs_misreport || (worker && object.find("misreport") && object.find("scenario"))) {
    const Rational misreport = object["misreport"].number();
    if (misreport < auction.floor || misreport > auction.ceiling) {
      object["misreport"].refuse("is outside the range from the floor to the ceiling");
    }
    witness = lie_of(witness.truth, {*worker});
    witness.lie->bids[*worker] = misreport;
  }
  witness.focus = Focus{worker};
  return witness;
}

void add_requests(Json& object, const Witness& witness) {
  add(object, "truth", json::raw(request_text(witness.truth)));
  if (witness.lie) {
    add(object, "lie", json::raw(request_text(*witness.lie)));
  }
  add(object, "liars", json::list(witness.liars, json::whole));
  if (witness.lie && witness.names != Offers{0, bidder_count(witness.truth)}.places()) {
    add(object, "names", json::list(witness.names, json::whole));
  }
  if (witness.focus && witness.focus->bidder) {
    add(object, "bidder", json::whole(*witness.focus->bidder));
  }
}

Witness read_requests(const Node& object, const Market& market, const Law& law) {
  Witness witness;
  witness.truth = read_request(object["truth"], market);
  const std::size_t bidders = bidder_count(witness.truth);
  if (law.is_lie != nullptr) {
    witness.lie = read_request(object["lie"], market);
    witness.liars = object["liars"].wholes(bidders);
    std::ranges::sort(witness.liars);
    // Unless it says otherwise, bidders keep their places, and false names come last.
    witness.names = Offers{0, bidders}.places();
    witness.names.resize(std::min(bidder_count(*witness.lie), witness.lie->bids.size()),
                         witness.liars.empty() ? 0 : witness.liars.front());
    if (const std::optional<Node> names = object.find("names")) {
      witness.names = names->wholes(bidders);
    }
  }
  if (const std::string fault = fault_in(market, law, witness); !fault.empty()) {
    object.refuse(fault);
  }
  witness.focus.emplace();
  if (const std::optional<Node> bidder = object.find("bidder")) {
    witness.focus->bidder = bidder->whole(0, bidders - 1);
  }
  return witness;
}

void read_labels(const Node& list, Witness& witness) {
  const std::vector<std::string> labels = list.texts();
  if (labels.size() != bidder_count(witness.truth)) {
    list.refuse("must have one name for each bidder");
  }
  for (std::size_t offer = 0; offer < witness.truth.bids.size(); ++offer) {
    witness.truth.labels.push_back(labels[owner_of(witness.truth, offer)]);
  }
  for (std::size_t offer = 0; witness.lie && offer < witness.lie->bids.size(); ++offer) {
    witness.lie->labels.push_back(labels[witness.names[owner_of(*witness.lie, offer)]]);
  }
}

const Law& read_law(const Node& object) {
  // Someone who writes one by hand most often means a profitable lie.
  if (!object.find("law") && (object.find("misreport") || object.find("lie"))) {
    return all_laws().front();
  }
  const Law* law = law_named(object["law"].text());
  if (law == nullptr) {
    object["law"].refuse(checker::quoted(object["law"].text()) + " is not a law");
  }
  return *law;
}

void read_witness(const Node& object, const Law& law, Counterexample& found) {
  if (object.find("truth") || object.find("market") || !is_in_version_1(law.name)) {
    const Market* market = market_named(object["market"].text(), object.flag("additive"));
    if (market == nullptr || object["market"].text().empty()) {
      object["market"].refuse(checker::quoted(object["market"].text()) + " is not a market");
    }
    const bool is_default =
        object.flag("default_market") && market->about().name == td_ucb_market().about().name;
    found.market = is_default ? &td_ucb_market() : market;
    found.compares_programs = law.asks_against && (object.flag("compares_programs") || !is_default);
    found.witness = read_requests(object, *found.market, law);
    return;
  }
  found.market = &td_ucb_market();
  if (object.find("scenario") || law.spans_jobs) {
    found.history = read_scenario(object["scenario"]);
  }
  found.witness.truth = td_ucb_market().question();
  if (!found.history || object.find("bids")) {
    found.witness = read_auction(object, !found.history && law.is_lie != nullptr);
  }
}

}  // namespace

int version_of(const Counterexample& found) {
  const Question& truth = found.witness.truth;
  return is_in_version_1(*found.market) && is_in_version_1(found.law) && !found.compares_programs &&
                 !truth.seed && truth.others.empty() && truth.owners.empty()
             ? 1
             : 2;
}

Json counterexample_json(const Counterexample& found) {
  const Witness& witness = found.witness;
  Json object = json::object();
  add(object, "law", json::string(found.law));
  add(object, "explanation", json::string(found.explanation));
  add(object, "case", json::whole(found.case_index));
  if (is_in_version_1(*found.market) &&
      !witness.truth.bids.empty()) {  // A scenario written by hand has none.
    add_auction(object, found);
  }
  if (version_of(found) == 2) {
    add(object, "market", json::string(found.market->about().name));
    if (found.market->about().is_additive) {
      add(object, "additive", json::boolean(true));
    }
    if (is_in_version_1(*found.market)) {
      add(object, "default_market", json::boolean(true));
    }
    if (found.compares_programs) {
      add(object, "compares_programs", json::boolean(true));
    }
    add_requests(object, witness);
  }
  add(object, law_named(found.law)->is_gain ? "gain" : "amount", json::exact(found.amount));
  if (found.scale != 1) {
    add(object, "scale", json::exact(found.scale));
  }
  if (found.draws > 0) {
    add(object, "draws", json::whole(found.draws));
    add(object, "aspect",
        json::whole(static_cast<std::uint64_t>(witness.focus.value_or(Focus{}).aspect)));
  }
  if (found.is_impossible) {
    add(object, "impossible", json::boolean(true));
  }
  if (found.few_repeats) {
    add(object, "repeats", json::whole(*found.few_repeats));
  }
  if (!witness.truth.labels.empty()) {
    add(object, "bidders",
        json::list(Offers{0, bidder_count(witness.truth)}.places(), [&](std::size_t bidder) {
          return json::string(witness.truth.labels[offers_of(witness.truth, bidder).first]);
        }));
  }
  if (!found.notes.empty()) {
    add(object, "notes", json::list(found.notes, json::string));
  }
  if (!found.stretches.empty()) {
    add(object, "stretches", json::list(found.stretches, stretch_json));
  }
  if (!found.unused.empty()) {
    add(object, "unused", json::list(found.unused, json::string));
  }
  add_answer(object, "outcome", found.answer);
  add_answer(object, key_of_other_answer(found), found.other_answer);
  if (found.history) {
    add(object, "scenario", scenario_json(*found.history));
  }
  add_curve(object, "utility", found.utility);
  add_curve(object, "deviating_utility", found.deviating_utility);
  return object;
}

Counterexample read_counterexample(const Node& object) {
  Counterexample found;
  const Law& law = read_law(object);
  found.law = law.name;
  read_witness(object, law, found);
  if (const std::optional<Node> labels = object.find("bidders")) {
    read_labels(*labels, found.witness);
  }
  found.subject = object.text_or_empty("engine");
  found.is_impossible = object.flag("impossible");
  found.explanation = object.text_or_empty("explanation");
  found.case_index = object.find("case") ? object["case"].whole() : 0;
  for (const char* key : {"gain", "amount"}) {
    found.amount = object.find(key) ? object[key].result() : found.amount;
  }
  if (const std::optional<Node> scale = object.find("scale")) {
    found.scale = scale->result();
    if (found.scale <= 0) {
      scale->refuse("must be positive");
    }
  }
  if (const std::optional<Node> draws = object.find("draws"); draws && found.witness.focus) {
    found.draws = draws->whole(1);
    found.witness.focus->aspect =
        object.find("aspect") ? static_cast<int>(object["aspect"].whole(0, 3)) : 0;
  }
  if (const std::optional<Node> repeats = object.find("repeats")) {
    found.few_repeats = repeats->whole(1);
  }
  if (const std::optional<Node> notes = object.find("notes")) {
    found.notes = notes->texts();
  }
  if (const std::optional<Node> stretches = object.find("stretches")) {
    std::ranges::transform(stretches->items(), std::back_inserter(found.stretches), read_stretch);
  }
  if (const std::optional<Node> unused = object.find("unused")) {
    found.unused = unused->texts();
  }
  found.answer = read_answer(object.find("outcome"));
  found.other_answer = read_answer(object.find(key_of_other_answer(found)));
  found.utility = read_curve(object.find("utility"));
  found.deviating_utility = read_curve(object.find("deviating_utility"));
  return found;
}

}  // namespace tducb::checker
