#include <algorithm>
#include <charconv>

#include "formats/averages.hpp"
#include "formats/documents.hpp"
#include "formats/excuses.hpp"
#include "formats/proof.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "results/verdict.hpp"
#include "search/chance/chance.hpp"

namespace tducb::checker {
namespace {

using json::add;

/// So that the counts of all shards together cannot overflow unseen.
constexpr std::uint64_t max_count = UINT64_MAX / max_shards;

constexpr std::size_t hex_digits = QuestionCount::bits / 4;

constexpr std::array<std::pair<std::string_view, std::string Memory::*>, 4> memory_parts{
    {{"question", &Memory::question},
     {"before", &Memory::before},
     {"answer_after", &Memory::answer_after},
     {"answer_otherwise", &Memory::answer_otherwise}}};

constexpr std::array<std::pair<std::string_view, std::optional<Size> LawResult::*>, 2> breach_sizes{
    {{"largest_breach", &LawResult::largest}, {"dearest_breach", &LawResult::dearest}}};

/// In JSON, each has its count of requests under the first name, and the rest under the second.
constexpr std::array<std::tuple<std::string_view, std::string_view, Lapses Report::*>, 2>
    lapse_sorts{{{"skipped", "skips", &Report::skips}, {"failed", "errors", &Report::errors}}};

void add_lapses(Json& object, const Report& report) {
  for (const auto& [count_key, key, member] : lapse_sorts) {
    const Lapses& lapses = report.*member;
    add(object, count_key, json::whole(lapses.requests));
    if (lapses.example) {
      Json& entry = add(object, key, json::object());
      add(entry, "cases", json::whole(lapses.cases));
      add(entry, "case", json::whole(lapses.example_case));
      json::insert(entry, {}, failure_json(*lapses.example));
    }
  }
}

void read_lapses(const Node& object, Report& report) {
  for (const auto& [count_key, key, member] : lapse_sorts) {
    Lapses& lapses = report.*member;
    lapses.requests = object.find(count_key) ? object[count_key].whole(0, max_count) : 0;
    if (const std::optional<Node> entry = object.find(key)) {
      lapses.cases = (*entry)["cases"].whole(0, max_count);
      lapses.example_case = (*entry)["case"].whole();
      lapses.example = read_failure(*entry);
    }
  }
  if (const std::optional<Node> failure = object.find("failure")) {
    report.failure = read_failure(*failure);
    report.went_on = failure->flag("went_on") && report.errors.example;
  }
}

Json evidence_json(const Report& report) {
  Json object = json::object();
  add(object, "questions", json::whole(report.questions.count()));
  add(object, "sweeps", json::whole(report.sweeps));
  add(object, "moved", json::whole(report.moved));
  add(object, "runs", json::whole(report.runs));
  add(object, "too_large", json::whole(report.too_large));
  add(object, "questions_exact", json::boolean(report.questions.is_exact()));
  for (const auto& [key, flag] : search_flags) {
    add(object, key, json::boolean(report.*flag));
  }
  return object;
}

Json fingerprints_json(const QuestionCount& questions) {
  std::vector<std::uint64_t> sorted(questions.fingerprints().begin(),
                                    questions.fingerprints().end());
  std::ranges::sort(sorted);
  std::string text;
  for (const std::uint64_t fingerprint : sorted) {
    for (std::size_t digit = hex_digits; digit-- > 0;) {
      text += "0123456789abcdef"[(fingerprint >> (4 * digit)) & 15U];
    }
  }
  return json::string(text);
}

void read_evidence(const Node& root, Report& report) {
  const Node object = root["evidence"];
  report.sweeps = object["sweeps"].whole(0, max_count);
  report.moved = object["moved"].whole(0, max_count);
  report.too_large = object.find("too_large") ? object["too_large"].whole(0, max_count) : 0;
  report.runs = object.find("runs") ? object["runs"].whole(0, max_count) : 0;
  for (const auto& [key, flag] : search_flags) {
    report.*flag = object.flag(key);
  }
  const std::optional<Node> kept = root.find("fingerprints");
  report.is_shard = kept.has_value();
  if (!kept) {
    report.questions =
        QuestionCount(object["questions"].whole(0, max_count), object["questions_exact"].boolean());
    return;
  }
  for (std::string_view rest = kept->text(); !rest.empty(); rest.remove_prefix(hex_digits)) {
    std::uint64_t fingerprint = 0;
    const char* end = rest.data() + std::min(rest.size(), hex_digits);
    if (rest.size() < hex_digits ||
        std::from_chars(std::to_address(rest.begin()), end, fingerprint, 16).ptr != end) {
      kept->refuse("is damaged");
    }
    report.questions.add(fingerprint);
  }
}

/// A doubt keeps the words that it was stored with, even if this release has others for its kind.
Doubt read_doubt(const Node& law) {
  const std::string words = law.text_or_empty("doubt");
  Doubt typed{doubt_named(law.text_or_empty("doubt_kind"))};
  typed.detail = law.text_or_empty("doubt_detail");
  typed.advice = law.text_or_empty("doubt_advice");
  if (words.empty() || describe(typed) == words) {
    return words.empty() ? Doubt{} : typed;
  }
  // Releases before 1.3 stored only the words, with the advice after the last semicolon.
  const std::size_t joint = words.rfind("; ");
  return {Doubt::Kind::recorded, words.substr(0, joint),
          joint == std::string::npos ? "" : words.substr(joint + 2)};
}

Json law_json(const LawResult& result, const Report& report,
              const AddCounterexample& add_counterexample) {
  Json object = json::object();
  add(object, "name", json::string(result.law));
  add(object, "verdict", json::string(name(verdict(result, report))));
  if (report.has_evidence) {
    Json& evidence = add(object, "evidence", json::object());
    for (const auto& [key, count] : evidence_counts) {
      add(evidence, key, json::whole(result.evidence.*count));
    }
  }
  add(object, "cases", json::whole(result.cases));
  add(object, "checks", json::whole(result.checks));
  add(object, "history_steps", json::whole(result.history_steps));
  add(object, "summary", json::string(summary(result, report)));
  if (law_named(result.law)->is_gain) {
    add(object, "largest_gain", json::exact(result.largest_gain));
  }
  for (const auto& [key, member] : breach_sizes) {
    if (const std::optional<Size>& size = result.*member) {
      Json& entry = add(object, key, json::object());
      add(entry, "amount", json::exact(size->amount));
      add(entry, "scale", json::exact(size->scale));
    }
  }
  if (const std::string size = describe_size(result, report); !size.empty()) {
    add(object, "size", json::string(size));
  }
  if (const Doubt doubt = doubt_of(result, report)) {
    add(object, "doubt", json::string(describe(doubt)));
    add(object, "doubt_kind", json::string(name(doubt.kind)));
    add(object, "doubt_detail", json::string(doubt.detail));
    add(object, "doubt_advice", json::string(doubt.advice));
    if (!result.doubt) {  // So it is worked out again when shards are merged.
      add(object, "doubt_from_evidence", json::boolean(true));
    }
  }
  if (result.counterexample) {
    add_counterexample(object, *result.counterexample);
  }
  return object;
}

LawResult read_law_result(const Node& object, bool has_evidence) {
  LawResult result;
  result.law = object["name"].text();
  if (law_named(result.law) == nullptr) {
    object["name"].refuse(checker::quoted(result.law) + " is not a law");
  }
  result.cases = object["cases"].whole(0, max_count);
  result.checks = object["checks"].whole();
  result.history_steps = object["history_steps"].whole(0, max_count);
  for (const auto& [key, count] : evidence_counts) {
    result.evidence.*count = has_evidence ? object["evidence"][key].whole(0, max_count) : 0;
  }
  if (const std::optional<Node> gain = object.find("largest_gain")) {
    result.largest_gain = gain->result();
  }
  for (const auto& [key, member] : breach_sizes) {
    if (const std::optional<Node> size = object.find(key)) {
      auto& breach = (result.*member).emplace();
      breach.amount = (*size)["amount"].result();
      breach.scale = (*size)["scale"].result();
      if (breach.scale <= 0) {
        size->refuse("must have a positive scale");
      }
    }
  }
  result.recorded_lack.emplace();
  (object.flag("doubt_from_evidence") ? *result.recorded_lack : result.doubt) = read_doubt(object);
  if (const std::optional<Node> found = object.find("counterexample")) {
    result.counterexample = read_counterexample(*found);
  }
  return result;
}

Json chance_json(const Chance& chance) {
  Json object = json::object();
  add(object, "error", json::real(accusation_error));
  add(object, "smallest_visible_gain", json::real(smallest_visible_gain(chance)));
  add(object, "varied", json::boolean(chance.varied));
  add(object, "draws", json::whole(chance.draws));
  add(object, "variance", json::real(chance.variance));
  add(object, "deepest", json::whole(chance.deepest));
  add(object, "least_provable", json::real(chance.least_provable));
  if (chance.hidden_in_runs) {
    add(object, "hidden_in_runs", json::real(*chance.hidden_in_runs));
  }
  return object;
}

Json gain_json(const Gain& gain) {
  Json object = json::object();
  add(object, "auction", json::string(gain.auction));
  add(object, "bidder", json::string(gain.bidder));
  add(object, "gain", json::exact(gain.gain));
  add(object, "bids", json::list(gain.bids, json::exact));
  add(object, "case", json::whole(gain.case_index));
  add(object, "place", json::whole(gain.place));
  return object;
}

void add_findings(Json& object, const Report& report) {
  add(object, "warnings", json::list(warnings(report), [](const Warning& warning) {
        Json entry = json::object();
        add(entry, "kind", json::string(warning.kind));
        add(entry, "message", json::string(warning.message));
        return entry;
      }));
  if (!report.input_notes.empty()) {
    add(object, "notes", json::list(report.input_notes, json::string));
  }
  add_set_aside(object, report);
  add(object, "scope", json::list(describe_scope(report), json::string));
  add(object, "unchecked", json::list(report.unchecked, json::string));
  Json& ranges = add(object, "ranges", json::object());
  for (const auto& [name, range] : report.ranges) {
    add(ranges, name, json::list(std::array{range.least, range.most}, json::exact));
  }
  add(object, "in_expectation", json::boolean(report.chance.has_value()));
  if (report.chance) {
    add(object, "chance", chance_json(*report.chance));
  }
  if (report.memory) {
    Json& memory = add(object, "memory", json::object());
    for (const auto& [key, part] : memory_parts) {
      add(memory, key, json::string(*report.memory.*part));
    }
  }
  add_averages(object, report.averages);
  if (report.unfinished.auctions > 0) {
    Json& unfinished = add(object, "unfinished", json::object());
    for (const auto& [key, count] : unfinished_counts) {
      add(unfinished, key, json::whole(report.unfinished.*count));
    }
  }
  if (report.ranks) {
    add(object, "gains", json::list(report.gains, gain_json));
  }
}

void read_findings(const Node& object, Report& report) {
  report.unchecked = object["unchecked"].texts();
  for (const Node& warning : object["warnings"].items()) {
    if (warning["kind"].text() == "input") {  // The others follow from the rest.
      report.input_warnings.push_back(warning["message"].text());
    }
  }
  if (const std::optional<Node> notes = object.find("notes")) {
    report.input_notes = notes->texts();
  }
  for (const Node& entry : object["ranges"].members()) {
    const std::vector<Rational> ends = entry.numbers(&Node::result);
    if (ends.size() != 2) {
      entry.refuse("must be a least and a most");
    }
    report.ranges[entry.key()] = {ends[0], ends[1]};
  }
  if (const std::optional<Node> chance = object.find("chance")) {
    const auto size = [&](const char* key) {
      return std::min(std::abs((*chance)[key].real()), 1e100);
    };
    report.chance = {(*chance)["varied"].boolean(), (*chance)["draws"].whole(0, max_count),
                     size("variance"), (*chance)["deepest"].whole(), size("least_provable")};
    if (chance->find("hidden_in_runs")) {
      report.chance->hidden_in_runs = size("hidden_in_runs");
    }
  }
  if (const std::optional<Node> memory = object.find("memory")) {
    report.memory.emplace();
    for (const auto& [key, part] : memory_parts) {
      *report.memory.*part = (*memory)[key].text();
    }
  }
  report.averages = read_averages(object);
  if (const std::optional<Node> unfinished = object.find("unfinished")) {
    for (const auto& [key, count] : unfinished_counts) {
      report.unfinished.*count = (*unfinished)[key].whole(0, max_count);
    }
  }
  report.ranks = object.find("gains").has_value();
  for (const Node& entry : report.ranks ? object["gains"].items() : std::vector<Node>{}) {
    Gain& gain = report.gains.emplace_back();
    gain.case_index = entry["case"].whole();
    gain.place = entry["place"].whole();
    gain.auction = entry["auction"].text();
    gain.bidder = entry["bidder"].text();
    gain.gain = entry["gain"].result();
    gain.bids = entry["bids"].numbers();
  }
}

}  // namespace

Failure read_failure(const Node& object) {
  Failure failure;
  failure.cause = object["cause"].text();
  failure.request = object["request"].text();
  failure.error_output = object["stderr"].text();
  return failure;
}

Json failure_json(const Failure& failure) {
  Json object = json::object();
  add(object, "cause", json::string(failure.cause));
  add(object, "request", json::string(failure.request));
  add(object, "stderr", json::string(failure.error_output));
  return object;
}

void add_bare_counterexample(Json& law, const Counterexample& found) {
  add(law, "counterexample", counterexample_json(found));
}

Json report_json(const Report& report, const AddCounterexample& add_counterexample) {
  Json object = json::object();
  add(object, "verdict", json::string(name(verdict(report))));
  if (report.has_evidence) {
    add(object, "headline", json::string(headline(report)));
    add_options(object, report);
    add(object, "evidence", evidence_json(report));
  }
  if (const std::string_view option = report.market->about().option; !option.empty()) {
    add(object, "market", json::string(option));
  }
  if (report.market->about().is_additive) {
    add(object, "additive", json::boolean(true));
  }
  add(object, "cases", json::whole(report.cases));
  add(object, "queries", json::whole(report.queries));
  add(object, "declined", json::whole(report.declined));
  add(object, "interrupted", json::boolean(report.interrupted));
  if (report.failure) {
    add(add(object, "failure", failure_json(*report.failure)), "went_on",
        json::boolean(report.went_on));
  }
  if (report.has_evidence) {
    add_lapses(object, report);
  }
  add(object, "properties", json::list(report.laws, [&](const LawResult& result) {
        return law_json(result, report, add_counterexample);
      }));
  if (report.has_evidence) {
    add_findings(object, report);
  }
  if (report.proof) {
    add(object, "proof", proof_json(*report.proof));
  }
  Json& kinds = add(object, "kinds", json::object());
  for (const auto& [kind, count] : report.kinds) {
    add(kinds, kind, json::whole(count));
  }
  if (!report.shards.empty()) {
    add(object, "shards", json::list(report.shards, [](const auto& shard) {
          return json::list(shard, json::whole);
        }));
  }
  if (report.is_shard && report.has_evidence && report.questions.is_remembered()) {
    add(object, "fingerprints", fingerprints_json(report.questions));
  }
  return object;
}

Report read_report(const Node& object) {
  Report report;
  report.market = market_named(object.text_or_empty("market"), object.flag("additive"));
  if (report.market == nullptr) {
    object["market"].refuse(checker::quoted(object["market"].text()) + " is not a market");
  }
  report.cases = object["cases"].whole(0, max_count);
  report.queries = object["queries"].whole(0, max_count);
  report.declined = object["declined"].whole(0, max_count);
  report.interrupted = object["interrupted"].boolean();
  read_lapses(object, report);
  read_excuses(object, report);
  report.has_evidence = object.find("evidence").has_value();
  if (report.has_evidence) {
    read_evidence(object, report);
    read_findings(object, report);
  }
  for (const Node& entry : object["properties"].items()) {
    report.laws.push_back(read_law_result(entry, report.has_evidence));
    // A file that lost its counterexample or its doubt must not turn into a pass. No threshold has
    // a say in this, since the evidence keeps the weight that the file gives it.
    if (entry["verdict"].text() != name(verdict(report.laws.back(), report))) {
      entry["verdict"].refuse("does not follow from the rest of the result");
    }
  }
  if (const std::optional<Node> proof = object.find("proof")) {
    report.proof = read_proof(*proof);
  }
  for (const Node& kind : object["kinds"].members()) {
    report.kinds[kind.key()] = kind.whole(0, max_count);
  }
  for (const Node& shard : object.find("shards") ? object["shards"].items() : std::vector<Node>{}) {
    const std::vector<Node> parts = shard.items();
    if (parts.size() != 3) {
      shard.refuse("must be a seed, a number and a count");
    }
    report.shards.insert({parts[0].whole(), parts[1].whole(), parts[2].whole()});
  }
  return report;
}

}  // namespace tducb::checker
