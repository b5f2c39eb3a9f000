#include "formats/request.hpp"

#include <algorithm>

#include "json/build.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

constexpr std::array<std::string_view, 2> side_names{"buy", "sell"};
constexpr std::array<std::string_view, 7> shared_fields{"id",   "seed",       "floor", "ceiling",
                                                        "bids", "capacities", "owners"};
constexpr std::uint64_t most_items = 1'000'000;

Jobs read_jobs(const Node& list) {
  const std::vector<std::size_t> ends = list.wholes(properties::max_horizon);
  if (ends.size() != 2) {
    list.refuse("must be a first job and a last");
  }
  return {ends[0], ends[1]};
}

Script read_script(const Node& object) {
  Script script;  // Field by field: see the traps in docs/contributing.md.
  script.mjct = object["mjct"].number();
  script.mttf = object["mttf"].number();
  script.reward = object["reward"].number();
  if (const std::optional<Node> bid = object.find("false_bid")) {
    script.false_bid = bid->number();
    script.lying = read_jobs(object["lies_in"]);
  }
  if (const std::optional<Node> present = object.find("present_in")) {
    script.present = read_jobs(*present);
  }
  auto tasks = std::make_shared<Tasks>();
  tasks->completion_times = object["completion_times"].numbers();
  tasks->failure_times = object["failure_times"].numbers_or_nulls();
  for (const std::size_t reward : object["rewards"].wholes(1)) {
    tasks->rewards.push_back(reward == 1);
  }
  script.tasks = {std::move(tasks)};
  return script;
}

void read_run(const Node& object, Question& question) {
  Run& run = question.run.emplace();
  run.jobs = object["jobs"].whole(1, properties::max_horizon);
  run.learner = read_learner(object["learner"]);
  run.terms = read_terms(object["terms"]);
  for (const Node& script : object["scripts"].items()) {
    question.scripts.push_back(read_script(script));
  }
}

void read_own_field(const Node& member, Question& question) {
  const std::string& key = member.key();
  if (key == "demand" || key == "supply" || key == "budget") {
    (key == "demand"   ? question.demand
     : key == "supply" ? question.supply
                       : question.budget) = member.number();
  } else if (key == "weights" || key == "slots") {
    (key == "weights" ? question.weights : question.slots) = member.numbers();
  } else if (key == "items") {
    question.items = member.whole(1, most_items);
  } else if (key == "sides") {
    for (const Node& side : member.items()) {
      question.sides.push_back(static_cast<Side>(side.choice(side_names)));
    }
  } else if (key == "bundles") {
    for (const Node& bundle : member.items()) {
      question.bundles.push_back(bundle.wholes(most_items));
    }
  }
}

}  // namespace

Question read_request(const Node& object, const Market& market, const Plan& defaults) {
  Question question;
  question.floor = object.find("floor") ? object["floor"].number() : defaults.floor.value_or(0);
  question.ceiling =
      object.find("ceiling") || !defaults.ceiling ? object["ceiling"].number() : *defaults.ceiling;
  question.bids = object["bids"].numbers();
  if (const std::optional<Node> capacities = object.find("capacities")) {
    question.capacities = capacities->numbers();
  }
  if (const std::optional<Node> owners = object.find("owners")) {
    question.owners = owners->wholes(question.bids.size());
  }
  if (const std::optional<Node> seed = object.find("seed")) {
    question.seed = static_cast<std::uint32_t>(seed->whole(0, INT32_MAX));
  }
  for (const Node& member : object.members()) {
    if (std::ranges::count(market.about().fields, member.key()) > 0) {
      read_own_field(member, question);
    } else if (std::ranges::count(shared_fields, member.key()) == 0) {
      question.others.emplace_back(member.key(), json::line(member.value()));
    }
  }
  if (market.about().takes("terms")) {
    read_run(object, question);
  }
  apply_defaults(question, market, defaults);
  return question;
}

void apply_defaults(Question& question, const Market& market, const Plan& defaults) {
  const auto fill = [&](const char* name, std::optional<Rational>& term,
                        const std::optional<Range<Rational>>& given) {
    if (!term && market.about().takes(name) && (given || name != std::string_view("budget"))) {
      term = given ? given->least : 1;
    }
  };
  fill("demand", question.demand, defaults.demand);
  fill("supply", question.supply, defaults.supply);
  fill("budget", question.budget, defaults.budget);
  if (question.items == 0 && !question.bundles.empty()) {
    question.items = defaults.items ? defaults.items->least : 0;
    for (const std::vector<std::size_t>& bundle : question.bundles) {
      question.items = bundle.empty() || defaults.items
                           ? question.items
                           : std::max(question.items, std::ranges::max(bundle) + 1);
    }
  }
  if (question.capacities.empty()) {
    question.capacities.assign(question.bids.size(),
                               defaults.capacities ? defaults.capacities->least : 1);
    market.settle(question);
  }
}

reference::LearnerKind read_learner(const Node& name) {
  const std::optional<reference::LearnerKind> learner = reference::learner_named(name.text());
  if (!learner) {
    name.refuse(checker::quoted(name.text()) + " is not a learner");
  }
  return *learner;
}

std::map<std::string, Rational> read_terms(const Node& object) {
  std::map<std::string, Rational> terms;
  for (const std::string& name : term_names()) {
    if (name != term_names().back() || object.find(name)) {
      terms[name] = object[name].number();
    }
  }
  return terms;
}

}  // namespace tducb::checker
