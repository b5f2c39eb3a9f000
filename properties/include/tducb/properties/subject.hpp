// A subject is anything that maps an auction to an outcome. The laws know nothing else of it.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "tducb/properties/laws.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties {

/// The numbers that a subject can be given without rounding. It is asked about no others.
enum class Numbers { rationals, decimals, doubles };

struct Traits {
  std::string name;
  Numbers numbers = Numbers::rationals;
  Tolerance tolerance;  ///< Relative: see scaled().
  Matching matching = Matching::utilities;
  /// Set only by this project's engines. Their outcomes step at rivals' bids and nowhere else, and
  /// never vary. For any other subject, steps are searched for and violations are asked again.
  std::optional<reference::Rule> rule;
  bool learns = false;         ///< Whether start() gives a mechanism.
  bool deterministic = false;  ///< A promise never to vary, so that nothing is asked twice.
};

struct Answer {
  std::optional<Outcome> outcome;  ///< None if the subject declined.
  std::string refusal;             ///< Why it declined.
};

/// The subject crashed, hung or answered nonsense. That is no verdict on its mechanism.
class SubjectFailure : public std::runtime_error {
 public:
  explicit SubjectFailure(const std::string& cause, std::string request = {},
                          std::string error_output = {});

  [[nodiscard]] const std::string& request() const { return request_; }
  /// The tail of an outside subject's standard error.
  [[nodiscard]] const std::string& error_output() const { return error_output_; }

 private:
  std::string request_;
  std::string error_output_;
};

/// A subject's whole online mechanism, as the laws over histories drive it.
class OnlineSubject {
 public:
  virtual ~OnlineSubject() = default;
  virtual reference::ClearedJob clear(std::span<const reference::Bid> bids) = 0;
  /// What the job just cleared would have given on other bids. Called before observe().
  virtual Outcome what_if(std::span<const reference::Bid> bids) = 0;
  virtual void observe(std::span<const reference::Observation> observations) = 0;
};

class Subject {
 public:
  explicit Subject(Traits traits) : traits_(std::move(traits)) {}
  virtual ~Subject() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }

  /// An outcome has one share and one payment for each worker. May throw SubjectFailure.
  virtual Answer answer(const Auction& auction) = 0;

  /// What `worker` gets for each of `bids`, the others' staying as they are; nothing where the
  /// subject declines. Override it only to be quicker than asking answer() for each.
  virtual std::vector<std::optional<Probe>> probe(const Auction& auction, std::size_t worker,
                                                  std::span<const Rational> bids);

  /// What the law `agreement` holds the answer to: TD-UCB by the reference, unless overridden.
  [[nodiscard]] virtual Outcome expected(const Auction& auction) const;

  /// A mechanism that has seen no job, or null if the subject does not learn.
  virtual std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                               reference::LearnerKind learner);

 private:
  Traits traits_;
};

/// The reference. For `agreement` it is compared with clear_quickly().
std::unique_ptr<Subject> exact_engine(reference::Rule rule = reference::Rule::td_ucb,
                                      const Rational& tolerance = 0);

/// The fast engine, held to its documented error bounds, or to `tolerance` where that is wider.
std::unique_ptr<Subject> fast_engine(reference::Rule rule = reference::Rule::td_ucb,
                                     const Rational& tolerance = 0);

/// 1e-9, of the demand for shares and of ceiling times demand for money.
Rational default_tolerance();

/// A callable on exact numbers. An exception from it counts as a SubjectFailure.
std::unique_ptr<Subject> exact_subject(std::function<Outcome(const Auction&)> mechanism,
                                       const Rational& tolerance = 0);

struct DoubleAuction {
  double demand = 1;
  double floor = 0;
  double ceiling = 0;
  std::vector<double> bids;
  std::vector<double> capacities;
};

struct DoubleOutcome {
  std::vector<double> allocation;
  std::vector<double> payments;
};

/// A callable on doubles. An exception from it, or a NaN, counts as a SubjectFailure.
std::unique_ptr<Subject> double_subject(
    std::function<DoubleOutcome(const DoubleAuction&)> mechanism,
    const Rational& tolerance = default_tolerance());

}  // namespace tducb::properties
