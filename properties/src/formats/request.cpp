#include "formats/request.hpp"

#include <algorithm>

#include "json/build.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

constexpr std::array<std::string_view, 7> shared_fields{"id",   "seed",       "floor", "ceiling",
                                                        "bids", "capacities", "owners"};
constexpr std::array<std::string_view, 4> run_fields{"jobs", "terms", "learner", "scripts"};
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
  if (const std::optional<Node> costs = object.find("costs")) {
    script.costs = costs->numbers_or_nulls();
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

void read_field(const Node& member, const Field& field, Question& question) {
  visit_value(field, question,
              Overloaded{[&](std::optional<Rational>& number) { number = member.number(); },
                         [&](std::size_t& count) { count = member.whole(1, most_items); },
                         [&](std::vector<Rational>& numbers) { numbers = member.numbers(); },
                         [&](std::vector<Side>& sides) {
                           for (const Node& side : member.items()) {
                             sides.push_back(static_cast<Side>(side.choice(side_names)));
                           }
                         },
                         [&](std::vector<std::vector<std::size_t>>& sets) {
                           for (const Node& set : member.items()) {
                             sets.push_back(set.wholes(most_items));
                           }
                         }});
}

}  // namespace

Question read_request(const Node& object, const Market& market, const Plan& defaults) {
  const About& about = market.about();
  Question question = market.question();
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
    if (const auto field = std::ranges::find(about.fields, member.key(), &Field::name);
        field != about.fields.end()) {
      read_field(member, *field, question);
    } else if (std::ranges::count(shared_fields, member.key()) == 0 &&
               (!about.has_runs || std::ranges::count(run_fields, member.key()) == 0)) {
      question.others.emplace_back(member.key(), json::line(member.value()));
    }
  }
  if (market.about().has_runs) {
    read_run(object, question);
  }
  apply_defaults(question, market, defaults);
  return question;
}

void apply_defaults(Question& question, const Market& market, const Plan& defaults) {
  for (const Field& field : market.about().fields) {
    if (field.size_in(question) > 0) {
      continue;
    }
    if (field.range != nullptr && defaults.*field.range) {
      field.as<OneNumber>(question) = (defaults.*field.range)->least;
    } else if (field.unit == Unit::quantity) {
      field.as<OneNumber>(question) = 1;
    } else if (field.holds<OneCount>() && field.sizes != nullptr && defaults.*field.sizes) {
      field.as<OneCount>(question) = (defaults.*field.sizes)->least;
    }
  }
  market.infer(question);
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
