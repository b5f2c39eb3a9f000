// A question as JSON: on the wire, in a counterexample, and in a file of the user's own auctions.
#pragma once

#include "formats/node.hpp"
#include "search/market.hpp"

namespace tducb::checker {

/// A plain decimal, whose text is the true value. If the decimal does not end, an exact string;
/// outside subjects are never asked about such a number.
std::string number_text(const Rational& value);
std::string numbers_text(std::span<const Rational> values);
std::string terms_text(const std::map<std::string, Rational>& terms);

/// A question as text, kept so that its id, its seed and a bid can change cheaply.
class RequestText {
 public:
  explicit RequestText(const Question& question);

  void set_bid(std::size_t offer, const Rational& bid) { bids_.at(offer) = number_text(bid); }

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

/// Any field that is not the market's goes into `others`. The result is not validated.
/// `defaults` supplies the fields that are missing.
Question read_request(const Node& object, const Market& market, const Plan& defaults = {});

/// Fills in the public fields that a question lacks, from a plan that gives each one value.
void apply_defaults(Question& question, const Market& market, const Plan& defaults);

/// Every job setting, from the members of that name.
std::map<std::string, Rational> read_terms(const Node& object);
reference::LearnerKind read_learner(const Node& name);

}  // namespace tducb::checker
