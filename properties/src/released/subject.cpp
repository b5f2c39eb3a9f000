#include "tducb/properties/subject.hpp"

#include <utility>

#include "basics/doubles.hpp"
#include "questions/text.hpp"
#include "released/bridge.hpp"
#include "released/callable.hpp"

namespace tducb::properties {
namespace {

class CallableSubject final : public Subject {
 public:
  CallableSubject(Traits traits, std::function<Answer(const Auction&)> mechanism)
      : Subject(std::move(traits)), mechanism_(std::move(mechanism)) {}

  Answer answer(const Auction& auction) override {
    Answer answer;
    try {
      answer = mechanism_(auction);
    } catch (const std::exception& error) {
      throw SubjectFailure(std::string("the subject failed: ") + error.what(),
                           request_text(checker::as_question(auction), 0));
    }
    if (answer.outcome && (answer.outcome->allocation.size() != auction.bids.size() ||
                           answer.outcome->payments.size() != auction.bids.size())) {
      throw SubjectFailure("the subject did not give one share and one payment for each worker",
                           request_text(checker::as_question(auction), 0));
    }
    return answer;
  }

 private:
  std::function<Answer(const Auction&)> mechanism_;
};

}  // namespace

std::vector<std::optional<Probe>> Subject::probe(const Auction& auction, std::size_t worker,
                                                 std::span<const Rational> bids) {
  Auction varied = auction;
  std::vector<std::optional<Probe>> probes;
  for (const Rational& bid : bids) {
    varied.bids.at(worker) = bid;
    probes.push_back(probe_in(answer(varied), worker, bid));
  }
  return probes;
}

Outcome Subject::expected(const Auction& auction) const { return reference::clear(auction); }

std::unique_ptr<OnlineSubject> Subject::start(const reference::Terms& /*terms*/,
                                              reference::LearnerKind /*learner*/) {
  return nullptr;
}

std::unique_ptr<Subject> callable_subject(Traits traits,
                                          std::function<Answer(const Auction&)> mechanism) {
  return std::make_unique<CallableSubject>(std::move(traits), std::move(mechanism));
}

std::unique_ptr<Subject> exact_subject(std::function<Outcome(const Auction&)> mechanism,
                                       const Rational& tolerance) {
  return callable_subject({"callable", Numbers::rationals, uniform_tolerance(tolerance)},
                          [mechanism = std::move(mechanism)](const Auction& auction) {
                            return Answer{mechanism(auction)};
                          });
}

std::unique_ptr<Subject> double_subject(
    std::function<DoubleOutcome(const DoubleAuction&)> mechanism, const Rational& tolerance) {
  return callable_subject(
      {"callable", Numbers::doubles, uniform_tolerance(tolerance)},
      [mechanism = std::move(mechanism)](const Auction& auction) {
        const DoubleOutcome outcome = mechanism(to_doubles(auction));
        return Answer{Outcome{from_doubles(outcome.allocation), from_doubles(outcome.payments)}};
      });
}

}  // namespace tducb::properties
