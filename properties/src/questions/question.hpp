// A question is an auction as the search holds it: a table of offers, and some public fields.
#pragma once

#include <functional>
#include <span>

#include "basics/numbers.hpp"
#include "questions/field.hpp"
#include "questions/run.hpp"

namespace tducb::checker {

struct Question : Request {
  /// Its market's fields. Market::question() sets this, and the list outlives every question.
  const std::vector<Field>* fields = nullptr;
  std::vector<std::string> labels;  ///< The name of each offer's bidder, in a user's own auction.
  std::optional<Run> run;           ///< If set, the question is a whole run of jobs.
  std::vector<Script> scripts;      ///< In a run, one for each offer.

  bool operator==(const Question&) const = default;
};

/// Why a request got no answer. Unlike declining, that is no outcome, and is compared with nothing.
struct Lapse {
  enum class Kind {
    skip,   ///< The subject said that the request is outside its domain.
    error,  ///< It raised an error, or answered nonsense, and can be asked again at once.
    crash,  ///< Its process ended.
    hang,
  };

  Kind kind = Kind::error;
  properties::Failure what;
  std::string missing_field;  ///< One that the subject said it needs, and the request lacked.

  [[nodiscard]] bool is_skip() const { return kind == Kind::skip; }
  /// Whether the subject has to be started again.
  [[nodiscard]] bool is_dear() const { return kind == Kind::crash || kind == Kind::hang; }
};

/// One share and one payment for each offer. They are all zero if the subject declined or lapsed.
struct Answer {
  std::vector<Rational> allocation;
  std::vector<Rational> payments;
  std::optional<std::string> refusal;
  std::shared_ptr<const Trace> trace;  ///< For a run, whose shares and payments are totals.
  std::shared_ptr<const Lapse> lapse;
};

Answer declined(std::size_t offers, std::string why);
Answer unanswered(std::size_t offers, std::shared_ptr<const Lapse> why);

/// The places of one bidder's offers, which are always adjacent.
struct Offers {
  std::size_t first = 0;
  std::size_t count = 0;

  [[nodiscard]] std::size_t end() const { return first + count; }
  [[nodiscard]] std::vector<std::size_t> places() const;

  template <class Value>
  [[nodiscard]] std::span<const Value> in(const std::vector<Value>& column) const {
    return std::span(column).subspan(first, count);
  }
};

std::size_t bidder_count(const Request& request);
std::size_t owner_of(const Request& request, std::size_t offer);
Offers offers_of(const Request& request, std::size_t bidder);

// Removing, repeating and reordering offers all go through these two.

/// The public fields alone.
Question without_offers(Question question);

/// Adds a bidder who makes the offers at `places` of `from`.
void add_bidder(Question& to, const Question& from, std::span<const std::size_t> places);

/// The bidders with these numbers, in this order.
Question with_bidders(const Question& question, std::span<const std::size_t> bidders);

/// The demand or the supply; null in a market that has neither.
const Rational* target_of(const Question& question);
Rational* target_of(Question& question);

/// What tolerances are fractions of: the demand or supply, or else the largest capacity.
Rational quantity_scale(const Question& question);

/// The larger of |floor| and |ceiling|.
Rational price_scale(const Request& request);

/// Calls `visit` with each amount of money: the range, the bids, and whatever else it has.
void for_each_price(Question& question, const std::function<void(Rational&)>& visit);

/// A worker's true cost in each job of a run, as a cycle. See Script::costs.
std::vector<std::optional<Rational>> costs_of(const Question& run, std::size_t worker);

/// Every price that anyone bids, in any job.
std::vector<Rational> bids_in(const Question& question);

/// Whether two offers are the same, apart from their prices.
bool offers_same_goods(const Question& a, std::size_t offer, const Question& b, std::size_t other);

/// Every number fitted. A valid auction stays valid, unless it is beyond the range of doubles.
Question fitted(Question question, Numbers numbers);

/// The worker whose script has a false bid, if there is one.
std::optional<std::size_t> liar_in(const Question& run);

/// How many requests it takes to ask: the jobs of a run, and else 1.
inline std::uint64_t jobs_in(const Question& question) {
  return question.run ? question.run->jobs : 1;
}

}  // namespace tducb::checker
