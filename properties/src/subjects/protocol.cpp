#include "subjects/protocol.hpp"

#include <algorithm>

#include "json/build.hpp"
#include "questions/terms.hpp"
#include "questions/text.hpp"

namespace tducb::checker {
namespace {

[[noreturn]] void reject(const std::string& cause, std::string_view line) {
  throw SubjectFailure(cause + ". It wrote " + excerpt(line));
}

/// For a reply that is wrong, but in its place, so that the next one can be read.
[[noreturn]] void reject_reply(const std::string& cause, std::string_view line) {
  throw Lapsed({.what = {cause + ". It wrote " + excerpt(line)}});
}

/// The text may be a whole traceback, whose last line says what went wrong.
Lapse raised(std::string text) {
  constexpr std::size_t longest = 2000;
  text.erase(text.find_last_not_of(" \r\n") + 1);
  text.erase(0, text.size() - std::min(text.size(), longest));
  const std::size_t last_line = text.rfind('\n') + 1;
  return {.what = {"the subject failed, saying " + excerpt(text.substr(last_line)), {}, text}};
}

Json parse_object(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t\r\xEF\xBB\xBF");
  if (start == std::string_view::npos || line[start] != '{') {
    reject("the subject wrote a line that is not a JSON object; logs belong on standard error",
           line);
  }
  try {
    return properties::detail::parse_json(line);
  } catch (const properties::detail::JsonError& error) {
    for (const char* word : {"NaN", "Infinity", "nan", "inf"}) {
      if (line.find(word) != std::string_view::npos) {
        reject_reply(
            "the subject answered NaN or infinity; it may divide by a zero capacity or share",
            line);
      }
    }
    reject(std::string("the subject's reply is unreadable (") + error.what() +
               "); each reply must be one whole JSON object on one line",
           line);
  }
}

std::vector<Rational> numbers(const Json& reply, const std::string& name, std::size_t workers,
                              std::string_view line) {
  const Json* list = reply.find(name);
  if (list == nullptr || list->type != Json::Type::array) {
    reject_reply("the subject's reply has no list \"" + name + '"', line);
  }
  if (list->items.size() != workers) {
    reject_reply("the subject's \"" + name + "\" has the wrong length, " +
                     std::to_string(list->items.size()) + " for " + std::to_string(workers) +
                     " bids; losers need a 0 too",
                 line);
  }
  std::vector<Rational> values;
  values.reserve(workers);
  for (const Json& item : list->items) {
    const auto refuse = [&](const std::string& cause) {
      std::string place = "in the subject's " + name + '[' + std::to_string(values.size()) + "], ";
      reject_reply(place.append(cause), line);
    };
    if (item.type == Json::Type::null) {
      refuse("null is not a number; JavaScript writes NaN and infinity so");
    } else if (item.type != Json::Type::number && item.type != Json::Type::string) {
      refuse("there is no number");
    }
    try {
      values.push_back(reference::parse_number(item.text));
    } catch (const reference::InvalidInput& error) {
      refuse(error.what());
    }
  }
  return values;
}

bool is_id(const Json* value, std::uint64_t id) {
  try {
    return value != nullptr && reference::parse_number(value->text) == id;
  } catch (const reference::InvalidInput&) {
    return false;
  }
}

/// Reads the usual reply, which has plain numbers and no other fields, several times as fast as a
/// general parser. It gives up on anything else, and the general parser then says what is wrong.
class QuickReader {
 public:
  QuickReader(std::string_view line, std::size_t offers, Offers wanted)
      : rest_(line), offers_(offers), wanted_(wanted) {}

  std::optional<Reply> read(std::uint64_t id, bool is_run) {
    Reply reply;
    std::array<bool, 4> seen{};
    const auto is_new = [&](std::size_t field, std::string_view key) {
      return take(key) && take(":") && !std::exchange(seen[field], true);
    };
    for (std::string_view opening = "{"; take(opening); opening = ",") {
      skip_spaces();
      const bool fine =
          rest_.starts_with("\"i")   ? is_new(0, "\"id\"") && number() == std::to_string(id)
          : rest_.starts_with("\"a") ? is_new(1, "\"allocation\"") && list(reply.allocation)
          : rest_.starts_with("\"p")
              ? is_new(2, "\"payments\"") && list(reply.payments)
              : is_run && is_new(3, "\"capacities\"") && list(reply.capacities);
      if (!fine) {
        return std::nullopt;
      }
    }
    const bool is_whole = take("}") && rest_.find_first_not_of(" \r") == std::string_view::npos;
    return is_whole && seen[0] && seen[1] && seen[2] ? std::optional(std::move(reply))
                                                     : std::nullopt;
  }

 private:
  void skip_spaces() {
    while (rest_.starts_with(' ')) {
      rest_.remove_prefix(1);
    }
  }

  bool take(std::string_view text) {
    skip_spaces();
    const bool found = rest_.starts_with(text);
    rest_.remove_prefix(found ? text.size() : 0);
    return found;
  }

  std::string_view number() {
    skip_spaces();
    const auto is_part = [](char c) {
      return (c >= '0' && c <= '9') || c == '.' || c == '-' || c == 'e' || c == '+';
    };
    const std::string_view text(rest_.begin(), std::ranges::find_if_not(rest_, is_part));
    rest_.remove_prefix(text.size());
    return text;
  }

  bool list(std::vector<Rational>& values) {
    values.resize(wanted_.count);
    for (std::size_t offer = 0; offer < offers_; ++offer) {
      const std::string_view text = take(offer == 0 ? "[" : ",") ? number() : "";
      if (text.empty() || text.back() < '0' || text.back() > '9') {
        return false;
      }
      if (offer >= wanted_.first && offer < wanted_.end() && text != "0" && text != "0.0") {
        try {
          values[offer - wanted_.first] = reference::parse_number(text);
        } catch (const reference::InvalidInput&) {
          return false;
        }
      }
    }
    return take("]");
  }

  std::string_view rest_;
  std::size_t offers_;
  Offers wanted_;
};

}  // namespace

std::string job_text(const Job& job, std::uint64_t id) {
  using json::add;
  Json object = json::object();
  add(object, "id", json::whole(id));
  add(object, "seed", json::whole(job.seed));
  add(object, "job", json::whole(job.job));
  if (job.job == 1) {
    add(object, "jobs", json::whole(job.jobs));
    add(object, "terms", terms_json(terms_of(job.terms)));
  }
  add(object, "demand", number_json(job.demand));
  add(object, "floor", number_json(job.floor));
  add(object, "ceiling", number_json(job.ceiling));
  add(object, "workers", json::list(job.workers, json::whole));
  add(object, "bids", json::list(job.bids, number_json));
  add(object, "observed", json::list(job.observed, [](const BasicObservation<Rational>& seen) {
        Json task = json::object();
        add(task, "worker", json::whole(seen.worker));
        add(task, "share", number_json(seen.share));
        add(task, "duration", number_json(seen.duration));
        add(task, "failed_at", seen.failed_at ? number_json(*seen.failed_at) : Json{});
        add(task, "reward", json::whole(seen.reward ? 1 : 0));
        return task;
      }));
  return json::line(object);
}

Reply parse_reply(std::string_view line, std::uint64_t id, std::size_t offers, Offers wanted,
                  bool is_run) {
  if (std::optional<Reply> usual = QuickReader(line, offers, wanted).read(id, is_run)) {
    return *std::move(usual);
  }
  const Json object = parse_object(line);
  if (!is_id(object.find("id"), id)) {
    reject("the subject's reply does not carry the id " + std::to_string(id) +
               "; it must answer each request once, in order, and log to standard error",
           line);
  }
  const auto has = [&](std::string_view name) {
    return object.find(name) != nullptr && object.find(name)->type != Json::Type::null;
  };
  Reply reply;
  if (has("error")) {
    reply.error = object.find("error")->text;
    return reply;
  }
  // Beside an outcome, these two are fields like any other, and are ignored.
  if (has("failed") && !has("allocation")) {
    Lapse lapse = raised(object.find("failed")->text);
    lapse.missing_field = has("missing") ? object.find("missing")->text : "";
    throw Lapsed(std::move(lapse));
  }
  if (has("skip") && !has("allocation")) {
    throw Lapsed(skipped(object.find("skip")->text));
  }
  const auto part = [&](const std::string& name) {
    const std::vector<Rational> all = numbers(object, name, offers, line);
    return std::vector(wanted.in(all).begin(), wanted.in(all).end());
  };
  reply.allocation = part("allocation");
  reply.payments = part("payments");
  if (is_run && has("capacities")) {
    reply.capacities = part("capacities");
  }
  return reply;
}

Lapse skipped(std::string_view why) {
  return {Lapse::Kind::skip,
          {"the subject skipped a request" + (why.empty() ? "" : ", saying " + excerpt(why))}};
}

Answer as_answer(Reply reply, std::size_t offers) {
  return reply.error ? declined(offers, *std::move(reply.error))
                     : Answer{std::move(reply.allocation), std::move(reply.payments)};
}

}  // namespace tducb::checker
