// The laws on one auction: what was asked, what was checked, and what looks wrong.
#pragma once

#include <map>

#include "questions/fingerprint.hpp"
#include "search/judging/judge.hpp"

namespace tducb::checker {

class Sweeper;

/// Who a case tells at once, since a violation stands even if the case is never finished.
class Listener {
 public:
  virtual ~Listener() = default;

  /// The witness has just been seen to break the law. False if the case need not go on.
  virtual bool suspect(const Law& law, const Witness& witness) = 0;

  /// Whether a breach has an excuse. The case then takes no further notice of it. `seen` has its
  /// answers, or is null if they must be asked for again.
  virtual bool sets_aside(const Law& /*law*/, const std::function<Witness()>& /*witness*/,
                          const Answers* /*seen*/) {
    return false;
  }

  /// The truth got no answer, and the lie got one that pays.
  virtual void pays_for_an_answer(const Law& /*law*/, const Witness& /*witness*/) {}

  /// A gain or an error was measured, which may be within the tolerance. `witness` makes its
  /// witness.
  virtual void measured(const Law& law, const Measure& measure,
                        const std::function<Witness()>& witness) = 0;

  /// A request got no answer. `question` makes it, for a listener that wants it.
  virtual void lapsed(const Lapse& /*lapse*/, const std::function<Question()>& /*question*/) {}
};

/// How much a case may ask.
struct Effort {
  std::size_t most_swept = tuning::most_swept;  ///< Bidders, in a small auction.
  bool is_light = false;  ///< It is one of many crowds, so an engine is not asked all it could be.
  bool ranks = false;     ///< Look for the best lie of every bidder, at its own bids.
  bool is_brief = false;  ///< Each answer may be dear, so there are few sweeps, and coarse ones.
};

/// What a finished case adds to the evidence.
struct Findings {
  struct Counts {
    std::uint64_t checks = 0;
    std::uint64_t sweeps = 0;
    std::uint64_t moved = 0;
  };

  std::map<std::string_view, Counts> laws;
  Counts all;                            ///< A sweep that serves several laws counts once here.
  std::vector<std::uint64_t> questions;  ///< Their fingerprints.
  std::uint64_t queries = 0;
  std::uint64_t skipped = 0;  ///< Of those.
  std::uint64_t failed = 0;
  bool traded = false;
  bool rationed = false;          ///< At the true bids, some offers won and others got nothing.
  bool declined = false;          ///< It declined, as it may.
  bool wrongly_declined = false;  ///< It declined what it may not.
  bool coarse = false;
  bool shows_capacities = false;
  bool learnt = false;
  std::vector<Kind> kinds;  ///< Of the runs that laws asked about besides the truth.
  Chance chance;
  std::vector<Gain> gains;
  std::optional<std::size_t> bidders_swept;  ///< Once a ranking has begun.
  /// If it is small, the auction with one bid on a price of the subject's own, such as a reserve.
  std::vector<Question> on_thresholds;
};

/// What a law sees of a case, and how it reports on it.
class Case {
 public:
  Case(const Setup& given_setup, const Question& given_truth, std::vector<const Law*> laws,
       const Effort& effort, Listener& listener, Draw& given_draw);

  /// Throws Stopped if it cannot finish.
  Findings run();

  [[nodiscard]] const Answer& answer() const { return answer_; }
  /// For a case that could not finish.
  [[nodiscard]] const Findings& so_far() const { return found_; }
  [[nodiscard]] bool wins(std::size_t bidder) const;

  /// A few bidders worth a close look, winners first.
  [[nodiscard]] const std::vector<std::size_t>& chosen() const { return chosen_; }

  void count(const Law& law, std::uint64_t checks) { found_.laws[law.name].checks += checks; }

  /// Reports what a law measured by itself. `witness` is made only if that breaks the law.
  void report(const Law& law, const Measure& measured, const std::function<Witness()>& witness,
              const Answers* seen = nullptr);

  /// Judges a law of one outcome on the answer to the truth, or to another auction.
  void check_outcome(const Law& law, std::uint64_t checks);
  void check_outcome(const Law& law, const Question& question);

  /// Asks each lie that is valid and new, and reports the one that does best. They count as one
  /// sweep. Returns that lie and its amount, if it breaks the law.
  std::optional<std::pair<Witness, Rational>> try_lies(const Law& law, std::vector<Witness> lies);

  /// Offers a lie for the ranking of what each bidder could have gained.
  void rank(const Law& law, const Witness& lie, const Rational& gain);
  [[nodiscard]] bool ranks() const { return effort_.ranks; }

  const Setup& setup;
  const Question& truth;
  const Allowance allowance;
  Draw& draw;
  /// While it ranks: for each offer whose price alone can gain, how much, and at which price.
  std::map<std::size_t, std::pair<Rational, Rational>> best_prices;

 private:
  /// Why a sweep is being judged.
  enum class Look {
    early,           ///< It has only its first few probes, and will be judged again.
    second_opinion,  ///< It is finished, but means are the evidence here, and these are single
                     ///< answers.
    evidence,
  };

  void ask_truth();
  Answer timed_truth();
  void ask_truth_again();
  void plan_for_chance();
  void choose_bidders();
  void sweep_prices(std::uint64_t draws);
  [[nodiscard]] std::size_t probes_for(const Sweeper& sweeper, std::size_t bidder, Look look) const;
  void sweep_for_ranking();
  void check_sweep(const Sweeper& sweeper, Look look);
  void check_lapses(const Sweeper& sweeper, const Sweep& sweep);
  void count_sweep(std::span<const Law* const> laws, bool moved);
  void note_asked(const Question& question, const Answer& answer);
  void note_lapse(const Lapse& lapse, std::uint64_t requests,
                  const std::function<Question()>& question);
  void note_refusal(const Question& refused);
  void prepare_lies(const Law& law, std::vector<Witness>& lies, std::uint64_t draws);

  std::vector<const Law*> laws_;
  Effort effort_;
  Listener& listener_;
  Fingerprint fingerprint_;
  Witness honest_;  // The truth and no lie, which is what the laws of one outcome are judged on.
  Answer answer_;
  std::size_t times_asked_ = 1;  // In a row, with that same answer.
  bool is_noisy_ = false;
  double noise_ = 0;  // In stakes: a breach by less is not worth following up.
  std::vector<std::size_t> chosen_;
  std::vector<const Law*> suspected_;
  Findings found_;
};

}  // namespace tducb::checker
