// Questions and answers as JSON, as they go on the wire and into a counterexample.
#pragma once

#include "json/build.hpp"
#include "questions/question.hpp"

namespace tducb::checker {

/// A plain decimal, whose text is the true value. If the decimal does not end, an exact string;
/// outside subjects are never asked about such a number.
Json number_json(const Rational& value);
Json terms_json(const std::map<std::string, Rational>& terms);

/// A question as text, kept so that its id, its seed and a bid can change cheaply.
class RequestText {
 public:
  explicit RequestText(const Question& question);

  void set_bid(std::size_t offer, const Rational& bid);

  /// Appends it, with no line end. Without `seed`, the question's own is written if it has one.
  void write(std::string& text, std::optional<std::uint64_t> id,
             std::optional<std::uint32_t> seed = {}) const;

 private:
  std::optional<std::uint32_t> seed_;
  std::string before_bids_;
  std::vector<std::string> bids_;
  std::string after_bids_;
};

std::string request_text(const Question& question, std::optional<std::uint64_t> id = {});
std::string answer_text(const Answer& answer);

}  // namespace tducb::checker
