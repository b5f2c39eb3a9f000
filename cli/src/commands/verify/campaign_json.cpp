#include "commands/verify/documents.hpp"

namespace tducb::cli {
namespace {

using properties::Domain;
using properties::Law;
using properties::LawResult;

/// So that the counts of all shards together cannot overflow unseen.
constexpr std::uint64_t max_count = UINT64_MAX / max_shards;

constexpr std::array<std::pair<std::string_view, std::optional<Rational> Domain::*>, 3> fixed_terms{
    {{"demand", &Domain::demand}, {"floor", &Domain::floor}, {"ceiling", &Domain::ceiling}}};

void write_plan(JsonWriter& json, const Campaign& campaign) {
  const properties::Plan& plan = campaign.plan;
  const Domain& domain = plan.domain;
  plan.cases ? json.key("cases").integer(*plan.cases) : json.key("cases").null();
  campaign.seconds ? json.key("seconds").number(*campaign.seconds) : json.key("seconds").null();
  json.key("shard").integer(plan.shard.number).key("shards").integer(plan.shard.count);
  json.key("min_workers")
      .integer(domain.min_workers)
      .key("max_workers")
      .integer(domain.max_workers);
  json.key("quantities").string(quantities_names.at(static_cast<std::size_t>(domain.quantities)));
  json.key("prices").string(prices_names.at(static_cast<std::size_t>(domain.prices)));
  for (const auto& [key, term] : fixed_terms) {
    if (domain.*term) {
      write_exact(json, key, *(domain.*term));
    }
  }
  if (plan.learner) {
    json.key("learner").string(name(*plan.learner));
  }
  if (plan.horizon) {
    json.key("horizon").integer(*plan.horizon);
  }
  json.key("fail_fast").boolean(plan.fail_fast);
}

void read_plan(const Node& object, Campaign& campaign) {
  properties::Plan& plan = campaign.plan;
  const auto optional_whole = [&](std::string_view key, std::uint64_t most) {
    return object.find(key) ? std::optional(object[key].whole(0, most)) : std::nullopt;
  };
  plan.cases = optional_whole("cases", max_cases);
  plan.horizon = optional_whole("horizon", properties::max_horizon);
  if (const std::optional<Node> seconds = object.find("seconds")) {
    campaign.seconds = reference::to_double(abs(seconds->number()), reference::Rounding::nearest);
    if (!std::isfinite(*campaign.seconds)) {
      seconds->refuse("is too large");
    }
  }
  plan.shard.count = object["shards"].whole(1, max_shards);
  plan.shard.number = object["shard"].whole(1, plan.shard.count);
  plan.domain = {object["min_workers"].whole(), object["max_workers"].whole(),
                 static_cast<properties::Quantities>(object["quantities"].choice(quantities_names)),
                 static_cast<properties::Prices>(object["prices"].choice(prices_names))};
  for (const auto& [key, term] : fixed_terms) {
    if (const std::optional<Node> value = object.find(key)) {
      plan.domain.*term = value->number();
    }
  }
  if (const std::optional<Node> learner = object.find("learner")) {
    plan.learner = read_learner(*learner);
  }
  plan.fail_fast = object["fail_fast"].boolean();
}

void write_result(JsonWriter& json, const LawResult& result, const Campaign& campaign) {
  json.key("name").string(name(result.law));
  json.key("verdict").string(name(verdict(result, campaign.report)));
  json.key("cases").integer(result.cases).key("checks").integer(result.checks);
  json.key("history_steps").integer(result.history_steps);
  json.key("summary").string(summary(result, campaign.report));
  if (result.law == Law::dsic || result.law == Law::horizon_dsic) {
    write_exact(json, "largest_gain", result.largest_gain);
  }
  if (!result.doubt.empty()) {
    json.key("doubt").string(result.doubt);
  }
  if (const auto file = campaign.files.find(result.law); file != campaign.files.end()) {
    json.key("file").string(file->second);
  }
  if (result.counterexample) {
    write_counterexample(json.key("counterexample").object(), *result.counterexample,
                         campaign.target);
    json.end();
  }
}

LawResult read_result(const Node& object) {
  LawResult result{read_law(object["name"]), object["cases"].whole(0, max_count),
                   object["checks"].whole(), object["history_steps"].whole(0, max_count)};
  if (const std::optional<Node> gain = object.find("largest_gain")) {
    result.largest_gain = gain->result();
  }
  if (const std::optional<Node> doubt = object.find("doubt")) {
    result.doubt = doubt->text();
  }
  if (const std::optional<Node> found = object.find("counterexample")) {
    result.counterexample = read_counterexample(*found);
  }
  return result;
}

}  // namespace

void write_failure(JsonWriter& json, const std::optional<properties::Failure>& failure) {
  if (failure) {
    json.key("failure").object().key("cause").string(failure->cause);
    json.key("request").string(failure->request).key("stderr").string(failure->error_output).end();
  }
}

void write_campaign(JsonWriter& json, const Campaign& campaign) {
  const properties::Report& report = campaign.report;
  json.key("verdict").string(name(verdict(report))).key("seed").integer(campaign.plan.seed);
  json.key("tducb").string(campaign.release);
  write_target(json, campaign.target);
  write_plan(json.key("plan").object(), campaign);
  json.end().key("cases").integer(report.cases).key("queries").integer(report.queries);
  json.key("declined").integer(report.declined).key("interrupted").boolean(report.interrupted);
  write_failure(json, report.failure);
  json.key("properties").array();
  for (const LawResult& result : report.laws) {
    write_result(json.object(), result, campaign);
    json.end();
  }
  json.end().key("kinds").object();
  for (const auto& [kind, count] : report.kinds) {
    json.key(kind).integer(count);
  }
  json.end();
}

Campaign read_campaign(const Node& object) {
  const std::optional<Target> target = read_saved_target(object);
  if (!target || !object.find("plan")) {
    object.refuse("this is not a result of tducb verify --format json");
  }
  Campaign campaign{object["tducb"].text(), *target};
  campaign.plan.seed = object["seed"].whole();
  read_plan(object["plan"], campaign);
  properties::Report& report = campaign.report;
  report.cases = object["cases"].whole(0, max_count);
  report.queries = object["queries"].whole(0, max_count);
  report.declined = object["declined"].whole(0, max_count);
  report.interrupted = object["interrupted"].boolean();
  if (const std::optional<Node> failure = object.find("failure")) {
    report.failure = {(*failure)["cause"].text(), (*failure)["request"].text(),
                      (*failure)["stderr"].text()};
  }
  for (const Node& entry : object["properties"].items()) {
    report.laws.push_back(read_result(entry));
    campaign.plan.laws.push_back(report.laws.back().law);
    // A file that lost its counterexample or its doubt must not turn into a pass.
    if (entry["verdict"].text() != name(verdict(report.laws.back(), report))) {
      entry["verdict"].refuse("does not follow from the rest of the result");
    }
  }
  for (const Node& kind : object["kinds"].members()) {
    report.kinds[kind.key()] = kind.whole(0, max_count);
  }
  return campaign;
}

}  // namespace tducb::cli
