#include "commands/verify/documents.hpp"

#include <algorithm>

#include "io/decoder.hpp"

namespace tducb::cli {
namespace {

namespace json = checker::json;

constexpr std::array<std::string_view, 3> engines{"exact", "fast", "both"};

}  // namespace

JsonFile read_json_file(Input& input) { return {input.name(), read_text(input, max_json_bytes)}; }

Json target_json(const Target& target) {
  Json object = json::object();
  json::add(object, name(target.kind), json::string(target.name));
  if (target.kind == Target::Kind::mechanism) {
    json::add(object, "engine", json::string(target.engine));
  }
  if (target.explore_first != 0) {
    json::add(object, "explore_first", json::whole(target.explore_first));
  }
  if (!target.against.empty()) {
    json::add(object, "against", json::string(target.against));
  }
  if (target.is_label) {
    json::add(object, "is_label", json::boolean(true));
  }
  if (target.tolerance) {
    json::add(object, "tolerance", json::exact(*target.tolerance));
  }
  if (target.payment_tolerance > 0) {
    json::add(object, "payment_tolerance", json::exact(target.payment_tolerance));
  }
  return object;
}

std::optional<Target> read_saved_target(const Node& object) {
  for (const Target::Kind kind : target_kinds) {
    const std::optional<Node> named = object.find(name(kind));
    if (!named) {
      continue;
    }
    Target target{kind, named->text()};
    if (const std::string fault = fault_in(target); !fault.empty()) {
      named->refuse(fault);
    }
    if (const std::optional<Node> engine = object.find("engine")) {
      target.engine = engines.at(engine->choice(engines));
    }
    if (const std::optional<Node> first = object.find("explore_first")) {
      if (target.rule() != reference::Rule::td_ucb_separated) {
        first->refuse("applies only to td-ucb-separated");
      }
      target.explore_first = first->whole(0, reference::job_limit - 1);
    }
    target.against = object.text_or_empty("against");
    target.is_label = object.flag("is_label");
    if (const std::optional<Node> tolerance = object.find("tolerance")) {
      target.tolerance = tolerance->number();
      if (*target.tolerance < 0 || *target.tolerance >= 1) {
        tolerance->refuse("must be at least 0 and below 1");
      }
    }
    if (const std::optional<Node> tolerance = object.find("payment_tolerance")) {
      target.payment_tolerance = tolerance->number();
      if (target.payment_tolerance < 0) {
        tolerance->refuse("must not be negative");
      }
    }
    return target;
  }
  return std::nullopt;
}

Json counterexample_json(const checker::Counterexample& found, Target target) {
  Json object = checker::counterexample_json(found);
  target.engine = found.subject;
  json::insert(object, "case", target_json(target));
  return object;
}

std::string counterexample_file(const checker::Counterexample& found, const Target& target) {
  Json document = json::document(version_of(found));
  json::insert(document, {}, counterexample_json(found, target));
  return json::pretty(document);
}

std::string campaign_file(const Campaign& campaign) {
  const auto add_counterexample = [&](Json& law, const checker::Counterexample& found) {
    if (const auto file = campaign.files.find(found.law); file != campaign.files.end()) {
      json::add(law, "file", json::string(file->second));
    }
    json::add(law, "counterexample", counterexample_json(found, campaign.target));
  };
  Json document = json::document(1);
  json::insert(document, {}, report_json(campaign.report, add_counterexample));
  Json scope = json::object();
  json::add(scope, "seed", json::whole(campaign.plan.seed));
  json::add(scope, "tducb", json::string(campaign.release));
  json::insert(scope, {}, target_json(campaign.target));
  Json& plan = json::add(scope, "plan", plan_json(campaign.plan));
  if (!campaign.auctions_sha256.empty()) {
    json::add(plan, "auctions_sha256", json::string(campaign.auctions_sha256));
  }
  json::insert(document, "cases", std::move(scope));
  return json::pretty(document);
}

Campaign read_campaign(const Node& object) {
  const std::optional<Target> target = read_saved_target(object);
  if (!target || !object.find("plan")) {
    object.refuse("this is not a result of tducb verify --format json");
  }
  Campaign campaign;  // Field by field: see the traps in docs/contributing.md.
  campaign.release = object["tducb"].text();
  campaign.target = *target;
  campaign.plan = checker::read_plan(object["plan"]);
  campaign.plan.seed = object["seed"].whole();
  campaign.auctions_sha256 = object["plan"].text_or_empty("auctions_sha256");
  campaign.report = read_report(object);
  campaign.plan.market = campaign.report.market->about().option;
  campaign.plan.additive = campaign.report.market->about().is_additive;
  for (const checker::LawResult& result : campaign.report.laws) {
    campaign.plan.laws.push_back(result.law);
  }
  return campaign;
}

}  // namespace tducb::cli
