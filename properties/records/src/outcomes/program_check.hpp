// Puts recorded auctions to a program, and compares its answers with the records.
#pragma once

#include <deque>

#include "outcomes/differences.hpp"
#include "outcomes/variant.hpp"
#include "tducb/properties/verify.hpp"

namespace tducb::checker {

/// The program gave two answers to one auction, so no difference from the records says anything.
struct DrawsLots : std::exception {
  explicit DrawsLots(const RecordedAuction& auction);

  struct Place {
    std::string job;
    std::uint64_t line = 0;
  };
  std::shared_ptr<const Place> place;
};

/// What came of the comparison, beyond its findings.
struct ProgramReport {
  /// Auctions that could not be compared for one reason.
  struct Uncompared {
    std::uint64_t jobs = 0;
    DrawsLots::Place first;

    void add(const RecordedAuction& auction);
  };

  std::uint64_t compared = 0;
  std::uint64_t reranked = 0;  ///< Those that match only with equal bids in another order.
  std::uint64_t tied_and_differing = 0;  ///< Shares differ under each order that was tried.
  std::uint64_t declined = 0;
  Uncompared failed;                           ///< The program gave no answer.
  std::optional<properties::Failure> failure;  ///< The first.
  Uncompared without_ceiling;  ///< They differ, but the answer rests on a ceiling that was guessed.
  Uncompared without_floor;
  std::optional<DrawsLots::Place> lots;
  /// How often the first auction that differs was asked again, always with the same answer.
  std::uint64_t repeats = 0;
};

class ProgramCheck {
 public:
  /// Unless it `looks_for_lots`, the subject is known to be steady.
  ProgramCheck(const Market& market, Subject& subject, bool looks_for_lots)
      : market_(market), subject_(subject), looks_for_lots_(looks_for_lots) {}

  /// Asks about several auctions at once, which is quicker. compare() must then take them in order.
  void ask_ahead(std::span<const RecordedAuction> auctions);

  /// Nothing if the auction cannot be compared, and the report says why. Throws DrawsLots.
  std::optional<Differences> compare(const RecordedAuction& auction, const Leeway& leeway);

  [[nodiscard]] const ProgramReport& report() const { return report_; }

 private:
  struct Asked {
    Variant variant;
    std::optional<Answer> answer;
  };

  [[nodiscard]] Variant variant_of(const RecordedAuction& auction);
  std::optional<Answer> first_answer(const RecordedAuction& auction, Asked& asked);
  std::optional<Answer> try_asking(const Variant& variant, std::size_t offers);
  std::optional<Answer> answer_at_the_tie(const Variant& asked, const Variant& nudged,
                                          std::size_t offers);
  bool keep_if_nearer(const RecordedAuction& auction, const Answer& answer, const Leeway& leeway,
                      Differences& best) const;
  bool try_other_orders(const RecordedAuction& auction, const Variant& asked, const Answer& due,
                        const Leeway& leeway, Differences& best);
  void try_other_draws(const RecordedAuction& auction, const Variant& asked, const Answer& due,
                       const Leeway& leeway, Differences& best);
  [[nodiscard]] std::uint64_t repeats_for(const Variant& asked, bool differs);
  std::optional<Answer> another_answer(const Variant& variant, const Answer& first,
                                       const Leeway& leeway, std::uint64_t& repeats);
  void require_steady(const RecordedAuction& auction, const Variant& asked, const Answer& due,
                      const Leeway& leeway, bool differs);
  bool rests_on_a_guess(const RecordedAuction& auction, const Variant& asked, const Answer& due,
                        const Leeway& leeway);

  const Market& market_;
  Subject& subject_;
  bool looks_for_lots_;
  std::deque<Asked> ahead_;
  std::uint32_t seeds_ = 0;
  std::uint64_t differing_ = 0;
  bool has_answered_ = false;
  bool draws_lots_in_ties_ = false;
  double seconds_failing_ = 0;
  double seconds_repeating_ = 0;
  ProgramReport report_;
};

}  // namespace tducb::checker
