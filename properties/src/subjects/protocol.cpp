#include "subjects/protocol.hpp"

#include "search/subject.hpp"
#include "tducb/properties/detail/json.hpp"

namespace tducb::properties {
namespace {

using checker::excerpt;
using detail::Json;

std::string number_text(const Rational& value) {
  std::optional<std::string> decimal = reference::to_plain_decimal(value);
  return decimal ? *std::move(decimal) : '"' + reference::to_string(value) + '"';
}

[[noreturn]] void reject(const std::string& cause, std::string_view line) {
  throw SubjectFailure(cause + ". It wrote " + excerpt(line));
}

Json parse_object(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t\r\xEF\xBB\xBF");
  if (start == std::string_view::npos || line[start] != '{') {
    reject("the subject wrote a line that is not a JSON object; logs belong on standard error",
           line);
  }
  try {
    return detail::parse_json(line);
  } catch (const detail::JsonError& error) {
    for (const char* word : {"NaN", "Infinity", "nan", "inf"}) {
      if (line.find(word) != std::string_view::npos) {
        reject("the subject answered NaN or infinity; it may divide by a zero capacity or share",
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
    reject("the subject's reply has no list \"" + name + '"', line);
  }
  if (list->items.size() != workers) {
    reject("the subject's \"" + name + "\" has the wrong length, " +
               std::to_string(list->items.size()) + " for " + std::to_string(workers) +
               " workers; losers need a 0 too",
           line);
  }
  std::vector<Rational> values;
  values.reserve(workers);
  for (const Json& item : list->items) {
    const auto refuse = [&](const std::string& cause) {
      std::string place = "in the subject's " + name + '[' + std::to_string(values.size()) + "], ";
      reject(place.append(cause), line);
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

}  // namespace

Request::Request(const Auction& auction)
    : before_bids_(", \"demand\": " + number_text(auction.demand) +
                   ", \"floor\": " + number_text(auction.floor) +
                   ", \"ceiling\": " + number_text(auction.ceiling) + ", \"bids\": ["),
      after_bids_("], \"capacities\": [") {
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    bids_.push_back(number_text(auction.bids[worker]));
    (after_bids_ += worker == 0 ? "" : ", ") += number_text(auction.capacities[worker]);
  }
  after_bids_ += "]}";
}

void Request::set_bid(std::size_t worker, const Rational& bid) {
  bids_.at(worker) = number_text(bid);
}

std::string Request::line(std::uint64_t id) const {
  std::string text = "{\"id\": " + std::to_string(id) + before_bids_;
  for (std::size_t worker = 0; worker < bids_.size(); ++worker) {
    (text += worker == 0 ? "" : ", ") += bids_[worker];
  }
  return text + after_bids_;
}

Answer parse_reply(std::string_view line, std::uint64_t id, std::size_t workers) {
  const Json reply = parse_object(line);
  if (!is_id(reply.find("id"), id)) {
    reject("the subject's reply does not carry the id " + std::to_string(id) +
               "; it must answer each request once, in order, and log to standard error",
           line);
  }
  if (const Json* error = reply.find("error");
      error != nullptr && error->type != Json::Type::null) {
    return {std::nullopt, error->text};
  }
  return {Outcome{numbers(reply, "allocation", workers, line),
                  numbers(reply, "payments", workers, line)}};
}

}  // namespace tducb::properties
