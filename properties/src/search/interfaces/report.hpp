// What a search found. verdict.hpp says what that comes to.
#pragma once

#include <map>
#include <set>

#include "search/interfaces/averages.hpp"
#include "search/interfaces/doubt.hpp"
#include "search/interfaces/market.hpp"
#include "search/interfaces/proof.hpp"
#include "search/interfaces/question_count.hpp"
#include "tducb/checker/plan.hpp"

namespace tducb::checker {

using properties::Failure;

/// What one worker got over some jobs of a run, in all.
struct Stretch {
  std::optional<Jobs> jobs;  ///< None for all those that no other stretch has.
  Rational share;
  Rational payment;
  Rational lying_share;
  Rational lying_payment;
  Rational gain;  ///< Of the lie. If there is none, the worker's utility.
};

/// Each figure of a stretch with its name in JSON.
inline constexpr std::array<std::pair<std::string_view, Rational Stretch::*>, 5> stretch_figures{
    {{"share", &Stretch::share},
     {"payment", &Stretch::payment},
     {"lie_share", &Stretch::lying_share},
     {"lie_payment", &Stretch::lying_payment},
     {"gain", &Stretch::gain}}};

struct Counterexample {
  std::string law;
  const Market* market = nullptr;
  Witness witness;
  /// If set, the witness is one job of this run, and the run is what must be replayed. A lie across
  /// jobs is in its scripts.
  std::optional<Question> history;
  bool compares_programs = false;
  bool is_impossible = false;  ///< One of its outcomes is beyond the market's limits.
  std::uint64_t draws = 0;     ///< If it holds in expectation: the fresh draws that confirmed it.
  /// If it looked fixed, but was repeated too few times to rule out a rare lottery: how many.
  std::optional<std::uint64_t> few_repeats;

  std::string subject;
  std::uint64_t case_index = 0;  ///< Where the search found it, before shrinking.
  Rational amount;               ///< The gain, the loss or the size of the error.
  Rational scale = 1;
  std::string explanation;
  std::vector<std::string> notes;
  std::optional<Answer> answer;
  std::optional<Answer> other_answer;
  /// For pictures only. The bidder's utility against its bid; or in a run, its running total when
  /// truthful, and when it lies.
  std::vector<UtilityPoint> utility;
  std::vector<UtilityPoint> deviating_utility;
  /// In a run: the jobs that matter most, and the terms that were seen to make no difference.
  std::vector<Stretch> stretches;
  std::vector<std::string> unused;
};

/// Whether a reader would take it for rounding: a cent at most, or next to nothing of its scale.
bool is_faint(const Counterexample& found);

/// One job is easier to check than a history, an outcome that could happen than one that could not,
/// and a clear breach than a faint one.
bool is_plainer(const Counterexample& a, const Counterexample& b);

/// Why a breach is overlooked, though the user did not ask for that.
struct Excuse {
  enum class Kind {
    shape,  ///< The subject misreads an auction that a narrowing leaves out.
    scale,  ///< Its numbers are beyond any real market.
    rounding,
    no_answer,  ///< It is a breach only if a request that got no answer means no trade.
    chance,     ///< It is one draw of a subject that is judged on its means.
  };

  Kind kind = Kind::shape;
  std::string option;  ///< What leaves it out of a search: "--quantities unit", or "--tolerance".
  Rational allowed;    ///< The value of such a tolerance, and else 0.
  std::string reason;
};

/// A breach that stands beside the verdict, and not in it.
struct SetAside {
  Counterexample found;
  Excuse excuse;
};

/// The verdict on one witness.
struct Ruling {
  Verdict verdict = Verdict::inconclusive;
  std::optional<Counterexample> counterexample;  ///< Set on a violation.
  Doubt doubt;                                   ///< Set when inconclusive.
  std::optional<SetAside> set_aside;             ///< Set when it passes only by an excuse.
};

/// What the finished cases taught about one law.
struct Evidence {
  std::uint64_t sweeps = 0;
  std::uint64_t moved = 0;  ///< Sweeps in which the bidder's share changed with its bid.
  // The rest count cases.
  std::uint64_t auctions = 0;   ///< Those that had an auction or a run, and not just a history.
  std::uint64_t traded = 0;     ///< Those in which somebody was allocated something.
  std::uint64_t contested = 0;  ///< Those in which bidders had to compete.
  std::uint64_t resolved = 0;   ///< Those in which the tolerance was less than all the stake.
  std::uint64_t runs = 0;
  std::uint64_t watched = 0;  ///< Runs in which the subject showed its capacities.
  std::uint64_t learnt = 0;   ///< Runs in which they changed, or if it shows none, its shares did.
};

/// Each count with its name in JSON.
inline constexpr std::array<std::pair<std::string_view, std::uint64_t Evidence::*>, 9>
    evidence_counts{{{"sweeps", &Evidence::sweeps},
                     {"moved", &Evidence::moved},
                     {"auctions", &Evidence::auctions},
                     {"traded", &Evidence::traded},
                     {"contested", &Evidence::contested},
                     {"resolved", &Evidence::resolved},
                     {"runs", &Evidence::runs},
                     {"watched", &Evidence::watched},
                     {"learnt", &Evidence::learnt}}};

/// A breach of a law, by its size alone.
struct Size {
  Rational amount;
  Rational scale = 1;

  [[nodiscard]] Rational fraction() const { return amount / scale; }
};

struct LawResult {
  std::string law;
  std::uint64_t cases = 0;
  std::uint64_t checks = 0;
  std::uint64_t history_steps = 0;
  Evidence evidence;
  Rational largest_gain;        ///< Tolerated or not, as a fraction of the stake.
  std::optional<Size> largest;  ///< The breach that is the largest fraction of its scale.
  std::optional<Size> dearest;  ///< The largest amount, and the largest scale, of any breach.
  Size largest_mean;  ///< Only during a search: what stands for those two, once means are taken.
  std::optional<Counterexample> counterexample;
  Doubt doubt;  ///< What the search could not settle.

  /// In a stored result, what the release that searched made of the evidence: no doubt if it was
  /// enough, and else what it lacked. That stands, whatever this release would ask for, until it is
  /// merged.
  std::optional<Doubt> recorded_lack;

  void note_breach(const Size& size);
  /// Takes the counterexample of another search, and the sizes of its breaches.
  void take_violation(const LawResult& other);
};

/// Present once laws were judged on means.
struct Chance {
  bool varied = false;  ///< The subject's answers differed; else the user asked for it.
  // Sums over the sweeps that took means, of the draws and of their variance in stakes squared.
  std::uint64_t draws = 0;
  double variance = 0;
  std::uint64_t deepest = 0;  ///< The most draws that one mean was taken over.
  double least_provable = 0;  ///< In stakes: the test cannot confirm a smaller gain.
  /// In stakes. Runs of jobs are few, so there each lie counts: the most that any could have
  /// hidden.
  std::optional<double> hidden_in_runs;

  void add(const Chance& more);
  /// Of one draw, in stakes squared. Until one is taken, it is the most that a stake allows.
  [[nodiscard]] double mean_variance() const {
    return draws == 0 ? 0.25 : variance / static_cast<double>(draws);
  }
};

/// One question that got two answers, because of what was asked before it. All are JSON.
struct Memory {
  std::string question;
  std::string before;
  std::string answer_after;
  std::string answer_otherwise;
};

/// What a lie would have earned a bidder, in one of the user's own auctions as it stands.
struct Gain {
  std::uint64_t case_index = 0;
  std::size_t place = 0;
  std::string auction;
  std::string bidder;
  Rational gain;
  std::vector<Rational> bids;  ///< The lie that earns it.
};

/// The user's own auctions that the search stopped in, after it had checked their bids as given.
struct Unfinished {
  std::uint64_t auctions = 0;
  std::uint64_t bidders = 0;
  std::uint64_t swept = 0;  ///< The bidders whose other prices were tried.
};

/// Each count with its name in JSON.
inline constexpr std::array<std::pair<std::string_view, std::uint64_t Unfinished::*>, 3>
    unfinished_counts{{{"auctions", &Unfinished::auctions},
                       {"bidders", &Unfinished::bidders},
                       {"swept", &Unfinished::swept}}};

/// Requests of one sort that got no answer.
struct Lapses {
  std::uint64_t requests = 0;
  std::uint64_t cases = 0;  ///< Those whose very auction got none, so that nothing was checked.
  std::optional<Failure> example;  ///< The first, shrunk.
  std::uint64_t example_case = 0;

  void add(const Lapses& more);
};

/// Options that were searched with, and under which the subject's troubles went away.
struct Remedy {
  std::vector<std::string> words;
  std::string advice;
  Verdict verdict = Verdict::pass;  ///< Of that search.
  bool is_tolerance = false;        ///< It only allows for rounding.
};

struct Warning {
  std::string kind;  ///< For programs.
  std::string message;
};

struct Report {
  const Market* market = nullptr;
  std::vector<LawResult> laws;
  std::vector<std::string> unchecked;  ///< Laws that could have been asked for, and were not.
  std::map<std::string, std::uint64_t> kinds;
  std::map<std::string, Range<Rational>> ranges;  ///< Of the auctions that were searched.
  std::uint64_t cases = 0;
  std::uint64_t queries = 0;
  std::uint64_t declined = 0;
  /// What keeps the search from passing: the example of `errors`, or what ended the search.
  std::optional<Failure> failure;
  bool went_on = false;  ///< After the failure.
  Lapses skips;
  Lapses errors;
  std::uint64_t too_large = 0;  ///< Cases beyond the usual sizes that the subject could not serve.
  bool interrupted = false;

  bool has_evidence = true;  ///< False for a result of release 1.0, which counted only checks.
  QuestionCount questions;
  std::uint64_t runs = 0;  ///< Runs of jobs that were searched, histories included.
  std::uint64_t sweeps = 0;
  std::uint64_t moved = 0;
  bool cut_off = false;        ///< The time ran out, or the caller stopped it.
  bool failed_fast = false;    ///< It stopped at a violation.
  bool crashed_often = false;  ///< It was cut off for that.
  bool coarse = false;         ///< The subject was too slow for full sweeps.
  std::optional<Chance> chance;
  std::optional<Memory> memory;
  bool memory_unchecked = false;  ///< The subject could not be started afresh.
  bool memory_pending = false;    ///< It could, but the search stopped first.

  bool skipped_own = false;  ///< It stopped before all the user's own auctions were checked.
  bool is_shard = false;     ///< So it keeps its questions' fingerprints, to be merged.
  /// The shards of the library that it covers: each one's seed, number, and how many there are.
  std::set<std::array<std::uint64_t, 3>> shards;
  std::vector<std::string> input_warnings;  ///< From whoever read the user's own auctions.
  std::vector<std::string> input_notes;     ///< Likewise: what it assumed.
  bool ranks = false;                       ///< Whether there were auctions of the user's own.
  std::vector<Gain> gains;                  ///< The largest first.
  Averages averages;
  Unfinished unfinished;

  std::optional<Remedy> remedy;
  /// The words of the options that --fit chose before it searched. See fitted_options().
  std::optional<std::vector<std::string>> fitted;
  std::vector<SetAside> set_aside;  ///< One breach for each law and excuse.
  std::optional<Proof> proof;
};

/// Each flag of a search with its name in JSON. It holds of a whole if it holds of any part.
inline constexpr std::array<std::pair<std::string_view, bool Report::*>, 7> search_flags{
    {{"cut_off", &Report::cut_off},
     {"failed_fast", &Report::failed_fast},
     {"crashed_often", &Report::crashed_often},
     {"coarse", &Report::coarse},
     {"skipped_own", &Report::skipped_own},
     {"memory_unchecked", &Report::memory_unchecked},
     {"memory_pending", &Report::memory_pending}}};

/// Adds the counts of `other`, and keeps the better of each finding.
/// Throws reference::InvalidInput if the two are on different laws, or share a shard.
void merge_into(Report& report, const Report& other);

/// Keeps it, unless the report has a larger breach of that law under that excuse.
void set_aside(Report& report, SetAside entry);

/// A report lists no more gains than this, so that its size has a bound. Its averages cover all.
inline constexpr std::size_t most_gains = 50'000;

/// Puts the largest gains first, and drops those beyond the limit. The order does not depend on how
/// the cases were split.
void rank_gains(Report& report);

}  // namespace tducb::checker
