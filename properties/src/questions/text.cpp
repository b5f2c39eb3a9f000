#include "questions/text.hpp"

#include <algorithm>

#include "json/build.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

Json plain(const std::optional<Rational>& value) {
  return value ? json::raw(number_text(*value)) : Json{};
}

Json jobs_json(const Jobs& jobs) {
  return json::list(std::array{jobs.first, jobs.last}, json::whole);
}

Json script_json(const Script& script) {
  Json object = json::object();
  json::add(object, "mjct", plain(script.mjct));
  json::add(object, "mttf", plain(script.mttf));
  json::add(object, "reward", plain(script.reward));
  if (script.false_bid) {
    json::add(object, "false_bid", plain(script.false_bid));
    json::add(object, "lies_in", jobs_json(script.lying));
  }
  if (script.present != Jobs{}) {
    json::add(
        object, "present_in",
        jobs_json({script.present.first, std::min(script.present.last, properties::max_horizon)}));
  }
  json::add(object, "completion_times", json::list(script.tasks->completion_times, plain));
  json::add(object, "failure_times", json::list(script.tasks->failure_times, plain));
  json::add(object, "rewards", json::list(script.tasks->rewards, [](bool reward) {
              return json::whole(reward ? 1 : 0);
            }));
  return object;
}

}  // namespace

std::string number_text(const Rational& value) {
  std::optional<std::string> decimal = reference::to_plain_decimal(value);
  return decimal ? *std::move(decimal) : '"' + reference::to_string(value) + '"';
}

std::string numbers_text(std::span<const Rational> values) {
  std::string text = "[";
  for (const Rational& value : values) {
    (text += text.size() == 1 ? "" : ", ") += number_text(value);
  }
  return text += ']';
}

std::string terms_text(const std::map<std::string, Rational>& terms) {
  Json object = json::object();
  for (const std::string& name : term_names()) {
    if (terms.contains(name)) {
      json::add(object, name, plain(terms.at(name)));
    }
  }
  return json::line(object);
}

RequestText::RequestText(const Question& question) : seed_(question.seed), after_bids_("]") {
  const auto before = [&](const char* key, const std::string& value) {
    before_bids_ += '"' + (key + ("\": " + value)) + ", ";
  };
  const auto after = [&](const char* key, const auto& column, const auto& convert) {
    after_bids_ +=
        column.empty() ? "" : ", \"" + (key + ("\": " + json::line(json::list(column, convert))));
  };
  if (question.run) {
    before("jobs", std::to_string(question.run->jobs));
    before("learner", '"' + std::string(name(question.run->learner)) + '"');
    before("terms", terms_text(question.run->terms));
  }
  for (const auto& [key, term] : {std::pair{"demand", &question.demand},
                                  {"supply", &question.supply},
                                  {"budget", &question.budget}}) {
    if (*term) {
      before(key, number_text(**term));
    }
  }
  if (question.items > 0) {
    before("items", std::to_string(question.items));
  }
  before("floor", number_text(question.floor));
  before("ceiling", number_text(question.ceiling));
  before_bids_ += "\"bids\": [";
  std::ranges::transform(question.bids, std::back_inserter(bids_), number_text);
  after_bids_ += question.run ? "" : ", \"capacities\": " + numbers_text(question.capacities);
  after("owners", question.owners, json::whole);
  after("sides", question.sides,
        [](Side side) { return json::raw(side == Side::buy ? "\"buy\"" : "\"sell\""); });
  after("slots", question.slots, plain);
  after("weights", question.weights, plain);
  after("bundles", question.bundles,
        [](const auto& bundle) { return json::list(bundle, json::whole); });
  after("scripts", question.scripts, script_json);
  for (const auto& [key, value] : question.others) {
    after_bids_.append(", ")
        .append(properties::detail::json_string(key))
        .append(": ")
        .append(value);
  }
  after_bids_ += '}';
}

void RequestText::write(std::string& text, std::optional<std::uint64_t> id,
                        std::optional<std::uint32_t> seed) const {
  text += '{';
  if (id) {
    text.append("\"id\": ").append(std::to_string(*id)).append(", ");
  }
  if (seed || seed_) {
    text.append("\"seed\": ").append(std::to_string(seed ? *seed : *seed_)).append(", ");
  }
  text += before_bids_;
  for (std::size_t offer = 0; offer < bids_.size(); ++offer) {
    (text += offer == 0 ? "" : ", ") += bids_[offer];
  }
  text += after_bids_;
}

std::string request_text(const Question& question, std::optional<std::uint64_t> id) {
  std::string text;
  RequestText(question).write(text, id);
  return text;
}

std::string answer_text(const Answer& answer) {
  return answer.refusal ? "{\"error\": " + properties::detail::json_string(*answer.refusal) + '}'
                        : "{\"allocation\": " + numbers_text(answer.allocation) +
                              ", \"payments\": " + numbers_text(answer.payments) + '}';
}

}  // namespace tducb::checker
