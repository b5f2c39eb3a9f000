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

Json field_json(const Field& field, const Question& question) {
  return visit_value(
      field, question,
      Overloaded{
          [](const std::optional<Rational>& number) { return plain(number); },
          [](const std::size_t& count) { return json::whole(count); },
          [](const std::vector<Rational>& numbers) { return json::raw(numbers_text(numbers)); },
          [](const std::vector<Side>& sides) {
            return json::list(sides, [](Side side) {
              return json::string(side_names.at(static_cast<std::size_t>(side)));
            });
          },
          [](const std::vector<std::vector<std::size_t>>& sets) {
            return json::list(sets, [](const auto& set) { return json::list(set, json::whole); });
          }});
}

/// Adds the market's single numbers, or its lists.
enum class FieldGroup { single_numbers, lists };

void add_fields(Json& object, const Question& question, FieldGroup group) {
  for (const Field& field : *question.fields) {
    const bool is_single = field.holds<OneNumber>() || field.holds<OneCount>();
    if (field.size_in(question) > 0 && is_single == (group == FieldGroup::single_numbers)) {
      json::add(object, field.name, field_json(field, question));
    }
  }
}

/// The members of a request that come before its bids, apart from the id and the seed.
Json before_bids(const Question& question) {
  Json object = json::object();
  if (question.run) {
    json::add(object, "jobs", json::whole(question.run->jobs));
    json::add(object, "learner", json::string(name(question.run->learner)));
    json::add(object, "terms", json::raw(terms_text(question.run->terms)));
  }
  add_fields(object, question, FieldGroup::single_numbers);
  json::add(object, "floor", plain(question.floor));
  json::add(object, "ceiling", plain(question.ceiling));
  return object;
}

Json after_bids(const Question& question) {
  Json object = json::object();
  if (!question.run) {
    json::add(object, "capacities", json::raw(numbers_text(question.capacities)));
  }
  if (!question.owners.empty()) {
    json::add(object, "owners", json::list(question.owners, json::whole));
  }
  add_fields(object, question, FieldGroup::lists);
  if (question.run) {
    json::add(object, "scripts", json::list(question.scripts, script_json));
  }
  for (const auto& [key, value] : question.others) {
    json::add(object, key, json::raw(value));
  }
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

RequestText::RequestText(const Question& question)
    : seed_(question.seed),
      before_bids_(json::line(before_bids(question))),
      after_bids_(json::line(after_bids(question))) {
  // The two objects are opened at the ends that face the bids.
  before_bids_ = before_bids_.substr(1, before_bids_.size() - 2) + ", \"bids\": [";
  after_bids_.replace(0, 1, "], ");
  std::ranges::transform(question.bids, std::back_inserter(bids_), number_text);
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
  Json object = json::object();
  if (answer.refusal) {
    json::add(object, "error", json::string(*answer.refusal));
  } else {
    json::add(object, "allocation", json::raw(numbers_text(answer.allocation)));
    json::add(object, "payments", json::raw(numbers_text(answer.payments)));
  }
  return json::line(object);
}

}  // namespace tducb::checker
