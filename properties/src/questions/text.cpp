#include "questions/text.hpp"

#include <algorithm>

#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

Json plain(const std::optional<Rational>& value) { return value ? number_json(*value) : Json{}; }

/// The text of a bid, which changes far more often than the rest of a request.
std::string bid_text(const Rational& bid) {
  Json number = number_json(bid);
  return number.type == Json::Type::number ? std::move(number.text) : json::line(number);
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
  if (!script.costs.empty()) {
    json::add(object, "costs", json::list(script.costs, plain));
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
          [](const std::vector<Rational>& numbers) { return json::list(numbers, number_json); },
          [](const std::vector<Side>& sides) {
            return json::list(sides, [](Side side) {
              return json::string(side_names.at(static_cast<std::size_t>(side)));
            });
          },
          [](const std::vector<std::vector<std::size_t>>& sets) {
            return json::list(sets, [](const auto& set) { return json::list(set, json::whole); });
          }});
}

enum class FieldGroup { single_numbers, lists };

/// Adds the market's single numbers, or its lists.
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
    json::add(object, "terms", terms_json(question.run->terms));
  }
  add_fields(object, question, FieldGroup::single_numbers);
  json::add(object, "floor", plain(question.floor));
  json::add(object, "ceiling", plain(question.ceiling));
  return object;
}

Json after_bids(const Question& question) {
  Json object = json::object();
  if (!question.run) {
    json::add(object, "capacities", json::list(question.capacities, number_json));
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

Json number_json(const Rational& value) {
  std::optional<std::string> decimal = reference::to_plain_decimal(value);
  return decimal ? json::raw(*std::move(decimal)) : json::exact(value);
}

Json terms_json(const std::map<std::string, Rational>& terms) {
  Json object = json::object();
  for (const std::string& name : term_names()) {
    if (terms.contains(name)) {
      json::add(object, name, number_json(terms.at(name)));
    }
  }
  return object;
}

RequestText::RequestText(const Question& question)
    : seed_(question.seed),
      before_bids_(json::line(before_bids(question))),
      after_bids_(json::line(after_bids(question))) {
  // The two objects are opened at the ends that face the bids.
  before_bids_ = before_bids_.substr(1, before_bids_.size() - 2) + ", \"bids\": [";
  after_bids_.replace(0, 1, "], ");
  std::ranges::transform(question.bids, std::back_inserter(bids_), bid_text);
}

void RequestText::set_bid(std::size_t offer, const Rational& bid) {
  bids_.at(offer) = bid_text(bid);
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
    json::add(object, "allocation", json::list(answer.allocation, number_json));
    json::add(object, "payments", json::list(answer.payments, number_json));
  }
  return json::line(object);
}

}  // namespace tducb::checker
