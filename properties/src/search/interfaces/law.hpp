// A law is a claim about a subject. Each is one file in laws/, and one line in its table.
#pragma once

#include <algorithm>

#include "search/interfaces/report.hpp"

namespace tducb::checker {

class Case;
struct Sweep;

/// How quickly a subject can answer. Only its best time counts, so neither its start nor a stall of
/// the machine makes it look slow.
class Pace {
 public:
  void note(double seconds) {
    best_ = std::min(best_, seconds);
    ++timings_;
  }

  /// Zero until it has been timed.
  [[nodiscard]] double best() const { return timings_ > 0 ? best_ : 0; }

  /// Whether so many answers are known to take longer than that.
  [[nodiscard]] bool exceeds(double answers, double seconds) const {
    return timings_ >= tuning::timings_for_slow && answers * best_ > seconds;
  }

 private:
  double best_ = std::numeric_limits<double>::infinity();
  int timings_ = 0;
};

/// What the search has learnt of how a subject behaves. No verdict on a steady subject reads it.
struct Behaviour {
  std::uint64_t variations = 0;  ///< How often two answers to one question differed.
  bool gambles = false;          ///< Whether a truthful bidder's utility did, and not just a tie.
  bool draws_at_random = false;  ///< Whether answers differed with no other question in between.
  std::vector<double> jackpots;  ///< Sizes of rare, large swings in utility, in stakes.
  std::uint64_t depth = 0;       ///< How many draws the present case takes a mean over.
  std::uint64_t averaged_cases = 0;
  Chance means;             ///< All that were taken so far.
  std::int64_t credit = 0;  ///< Answers that may yet be spent on suspects that come to nothing.
  Pace pace;
  bool memory_undecided = false;  ///< The clock stopped the search for the cause of a variation.
  std::vector<Question> recent;   ///< The auctions of this case and the last.
  /// The first real answer that left a truthful bidder with a loss. Means would never show it.
  std::optional<Counterexample> losing_answer;
};

struct Setup;

/// The excuse for a breach, if it has one. It may ask the subject more.
using Excuser = std::function<std::optional<Excuse>(const Setup&, const Counterexample&)>;

/// Who is being checked, and where.
struct Setup {
  const Market& market;
  const Plan& plan;
  Subject& subject;
  Clock& clock;
  Behaviour& behaviour;
  Subject* against = nullptr;
  Subject* stand_in = nullptr;  ///< A quicker likeness of the subject, to find and shrink with.
  const Excuser* excuser = nullptr;  ///< Only under a fit, or while a remedy is tried.

  [[nodiscard]] Allowance allowance(const Question& question) const {
    // A remedy or a fit may have another tolerance than the subject was made with.
    const Tolerance& own = subject.traits().tolerance;
    return {plan.tolerance && (*plan.tolerance > own.gain || !subject.traits().deterministic)
                ? properties::uniform_tolerance(*plan.tolerance)
                : own,
            plan.payment_tolerance, question};
  }
  /// The kind of number that both programs can be given.
  [[nodiscard]] Numbers numbers() const {
    const Numbers own = subject.traits().numbers;
    return own == Numbers::rationals && against != nullptr ? against->traits().numbers : own;
  }
  /// With the stand-in, if there is one, in the subject's place. Only the subject can confirm.
  [[nodiscard]] Setup for_finding() const {
    return {market,  plan,   stand_in != nullptr ? *stand_in : subject, clock, behaviour, against,
            nullptr, excuser};
  }
  /// Whether the time limit leaves too few answers for full sweeps. Never without a limit.
  [[nodiscard]] bool is_slow() const {
    return behaviour.pace.exceeds(tuning::answers_for_full_sweeps, clock.limit());
  }
  /// Whether laws about utilities are judged on means.
  [[nodiscard]] bool averages() const { return plan.in_expectation || behaviour.gambles; }
};

/// A witness, with what the subject said to it.
struct Answered {
  const Setup& setup;
  const Witness& witness;
  const Allowance& allowance;
  const Answer& answer;
  const Answer* other = nullptr;  ///< The answer to the lie, or that of the other program.
};

/// What a law found in a run that it read job by job.
struct JobByJob {
  std::uint64_t checks = 0;
  std::uint64_t jobs = 0;  ///< Those in which it checked anything.
  Measure breach;          ///< The first, if it breaks().
  std::uint64_t breach_job = 0;

  /// Takes what was found in the job with this number.
  void add(std::uint64_t job, std::uint64_t job_checks, Measure found) {
    checks += job_checks;
    jobs += job_checks > 0 ? 1 : 0;
    if (breach_job == 0 && found.breaks()) {
      breach = std::move(found);
      breach_job = job;
    }
  }
};

/// How a law is judged where chance plays a part.
enum class Judged {
  every_draw,  ///< One real answer breaks it.
  on_means,
  /// It bounds how often something happens: its amount is 1 if it does, and it allows that rate.
  by_frequency,
};

/// What the amount of a breach is a part of.
enum class Amount { shares, own_money, all_payments, welfare };

struct Law {
  std::string_view name;
  std::string_view statement;
  Judged judged = Judged::every_draw;
  bool counts_money = true;      ///< Else its amounts are shares.
  bool is_gain = false;          ///< Its amount is what a lie earns.
  bool is_about_td_ucb = false;  ///< A truthful auction that is not TD-UCB may well break it.
  bool judges_refusal = false;   ///< Whether a forbidden refusal breaks it, or leaves it unchecked.
  bool asks_against = false;     ///< Whether the other program is asked too, if there is one.
  bool needs_learning = false;   ///< A run in which nothing was learnt says nothing of it.
  bool reads_jobs = false;       ///< Whether it reads a run job by job, and not only its totals.
  /// Whether it is about a run of jobs, and means nothing in one auction.
  bool spans_jobs = false;

  /// Why it cannot be checked in this market under this plan. Empty, or null, if it can.
  std::string (*unfit)(const Market&, const Plan&) = nullptr;

  /// How it looks for suspects: in a case as a whole, and in each sweep of a price.
  void (*on_case)(Case&, const Law&) = nullptr;
  void (*on_sweep)(Case&, const Law&, const Sweep&) = nullptr;

  /// The judgement of one witness. Finding, confirming, shrinking and replaying all come here.
  Measure (*measure)(const Answered&) = nullptr;

  /// For a law about learning: its judgement of a run, from which `measure` follows.
  JobByJob (*read_run)(const Answered&) = nullptr;

  /// Whether the liars' offers are a lie of the kind that it speaks of. Null if it has no lie.
  bool (*is_lie)(const Market&, const Witness&) = nullptr;

  /// What it says of a subject that brings its own learner, if that is more than `statement`.
  std::string_view statement_with_indices;

  /// What its amount is a part of, by the aspect of its focus. If this is null, that is the
  /// money of its bidders, or else shares.
  Amount (*amount_of)(int aspect) = nullptr;
};

}  // namespace tducb::checker
