#include "subjects/traces.hpp"

#include <algorithm>

#include "json/build.hpp"

namespace tducb::checker {
namespace {

using symbolic::Expression;

constexpr std::array<std::string_view, 5> step_names{"+", "-", "*", "/", "number"};
/// In the order of symbolic::Relation.
constexpr std::array<std::string_view, 4> relation_names{"<", "<=", "==", "!="};

class TraceReader {
 public:
  explicit TraceReader(const Question& question) : recorder_(question.bids) {
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      values_.push_back(Expression::unknown(offer));
    }
  }

  symbolic::Formula read(const Node& trace) {
    for (const Node& step : trace["steps"].items()) {
      values_.push_back(result_of(step));
    }
    for (const Node& fact : trace["facts"].items()) {
      const std::vector<Node> parts = fact.items();
      if (parts.size() != 3) {
        fact.refuse("must be a relation and two places");
      }
      if (!recorder_.decide(value(parts[1]),
                            static_cast<symbolic::Relation>(parts[0].choice(relation_names)),
                            value(parts[2]))) {
        fact.refuse("is false at these prices");
      }
    }
    return recorder_.condition();
  }

  [[nodiscard]] std::vector<Expression> at(const std::vector<Rational>& places) const {
    std::vector<Expression> found;
    for (const Rational& place : places) {
      if (!is_whole(place) || place < 0 || place >= values_.size()) {
        throw reference::InvalidInput("each share and payment must be the place of a value");
      }
      found.push_back(values_[numerator(place).convert_to<std::size_t>()]);
    }
    return found;
  }

 private:
  [[nodiscard]] const Expression& value(const Node& place) const {
    return values_[place.whole(0, values_.size() - 1)];
  }

  Expression result_of(const Node& step) {
    const std::vector<Node> parts = step.items();
    const std::string_view name = parts.empty() ? "" : step_names.at(parts[0].choice(step_names));
    if (parts.size() != (name == "number" ? 2 : 3)) {
      step.refuse("must be an operator and two places, or \"number\" and a number");
    }
    if (name == "number") {
      return parts[1].number();
    }
    const Expression& left = value(parts[1]);
    const Expression& right = value(parts[2]);
    try {
      return name == "+"   ? left + right
             : name == "-" ? left - right
             : name == "*" ? left * right
                           : recorder_.quotient(left, right);
    } catch (const std::overflow_error&) {
      step.refuse("divides by zero");
    }
  }

  symbolic::Recorder recorder_;
  std::vector<Expression> values_;
};

}  // namespace

Question trace_request(const Question& question) {
  Question request = fitted(question, Numbers::decimals);
  request.others.emplace_back("tducb_trace", json::line(json::list(question.bids, json::exact)));
  return request;
}

symbolic::Path read_trace(std::string_view line, const Reply* reply, const Question& question) {
  try {
    const JsonFile file("its reply", std::string(line));
    const std::optional<Node> trace = file.root().find("trace");
    if (!trace) {
      throw symbolic::Undecided(
          "the subject does not record what it does with prices. A Python function does, under "
          "tducb.verify or python3 -m tducb; the manual's page on proving has the protocol for "
          "other languages");
    }
    if (const std::optional<Node> lost = trace->find("lost")) {
      constexpr std::size_t longest = 600;
      std::string cause = lost->text().substr(0, longest);
      std::ranges::replace_if(
          cause, [](unsigned char c) { return c < ' '; }, ' ');
      throw symbolic::Undecided(cause);
    }
    TraceReader reader(question);
    symbolic::Path path{reader.read(*trace)};
    path.lapses = reply == nullptr;
    if (reply != nullptr) {
      path.declines = reply->error.has_value();
      const std::vector<Expression> zeros(question.bids.size());
      path.allocation = path.declines ? zeros : reader.at(reply->allocation);
      path.payments = path.declines ? zeros : reader.at(reply->payments);
    }
    return path;
  } catch (const reference::InvalidInput& error) {
    throw symbolic::Undecided(std::string("the subject's trace is not valid: ") + error.what());
  }
}

}  // namespace tducb::checker
