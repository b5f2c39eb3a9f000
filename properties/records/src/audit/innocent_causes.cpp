#include "tducb/properties/detail/innocent_causes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "tducb/properties/detail/audit_patterns.hpp"
#include "tducb/properties/detail/conflicts.hpp"
#include "tducb/properties/detail/job_sizes.hpp"

namespace tducb::properties::detail {
namespace {

using CauseKind = InnocentCause::Kind;
using Change = std::function<void(RecordedJob&)>;

/// Causes are tried on a sample of the faulty jobs, so that time and memory stay bounded.
constexpr std::size_t most_sampled_jobs = 256;
constexpr std::size_t most_sampled_rows = 10'000;
/// A cause with a number that is fitted to the records needs this many jobs to bear it out.
constexpr std::size_t fewest_to_fit = 3;

Rational total_of(std::span<const CompactNumber> amounts) {
  Rational total;
  for (const CompactNumber& amount : amounts) {
    total += amount.exact();
  }
  return total;
}

/// Which columns may have been rounded.
enum class Suspects : std::uint8_t { payments, all_columns };

/// Audits the sample again, as if a cause were true.
class Trials {
 public:
  Trials(const std::vector<CompactJob>& sample, AuditTerms terms)
      : sample_(sample), terms_(std::move(terms)) {}

  /// The fewest columns whose rounding explains the jobs.
  [[nodiscard]] std::optional<InnocentCause> rounding(Suspects suspects) const {
    // Records that look whole were seldom rounded, unless there are many.
    const int coarsest_money = sample_.size() >= 20 ? 0 : -2;
    std::array halves{
        Rational(),
        half_step([](const CompactJob& job) { return std::span(job.auction.bids); },
                  coarsest_money),
        half_step([](const CompactJob& job) { return std::span(job.allocation); }, -2),
        half_step([](const CompactJob& job) { return std::span(job.auction.capacities); }, -2)};
    const std::vector<Rational> payment_halves = half_steps_of_payments(coarsest_money);
    // One bit for each column: the fewest columns first, and payments before the rest.
    for (const unsigned columns :
         {1U, 2U, 4U, 8U, 3U, 5U, 12U, 6U, 9U, 10U, 13U, 7U, 14U, 11U, 15U}) {
      const auto widen = [&](unsigned column, auto& bound) {
        if ((columns >> column & 1U) != 0) {
          bound = std::max(std::optional<Rational>(bound).value_or(0), halves[column]);
        }
      };
      for (std::size_t step = 0; step < ((columns & 1U) != 0 ? payment_halves.size() : 1); ++step) {
        halves[0] = payment_halves[step];
        AuditTerms terms = terms_;
        widen(0, terms.tolerance.payment);
        widen(1, terms.tolerance.bid);
        widen(2, terms.tolerance.share);
        widen(3, terms.tolerance.capacity);
        if ((suspects == Suspects::all_columns || columns == 1) && fits(terms, {})) {
          return InnocentCause{CauseKind::rounding, terms.tolerance, step > 0 ? 2 * halves[0] : 0};
        }
      }
    }
    return std::nullopt;
  }

  /// The payments may have been rounded besides.
  [[nodiscard]] std::optional<InnocentCause> misreading(CauseKind kind, const Rational& value,
                                                        const Change& change) const {
    AuditTerms terms = terms_;
    terms.tasks =
        kind == CauseKind::whole_tasks ? numerator(value).convert_to<std::uint64_t>() : terms.tasks;
    if (fits(terms, change)) {
      return InnocentCause{kind, terms_.tolerance, value};
    }
    const int place = kind == CauseKind::payments_scaled && value > 1 ? 0 : -2;
    for (const Rational& half : half_steps_of_payments(place)) {
      terms.tolerance = terms_.tolerance;
      terms.tolerance.payment = std::max(terms.tolerance.payment.value_or(0), half);
      const RecordTolerance as_recorded = terms.tolerance;
      if (kind == CauseKind::per_unit_payments) {
        terms.tolerance.unit_price = *std::exchange(terms.tolerance.payment, std::nullopt);
      } else if (kind == CauseKind::payments_scaled) {
        *terms.tolerance.payment /= abs(value);
      }
      if (fits(terms, change)) {
        return InnocentCause{kind, as_recorded, value};
      }
    }
    return std::nullopt;
  }

  /// Payments are linear in the ceiling, so two points give the one that would make a job's total.
  [[nodiscard]] std::optional<Rational> implied_ceiling() const {
    Rational best_slope;
    Rational ceiling;
    for (const CompactJob& job : sample_) {
      const Rational demand = job.auction.demand.exact();
      const Rational stated = job.auction.ceiling.exact();
      const Rational due = total_due(job, terms_, demand, stated);
      if (const Rational slope = total_due(job, terms_, demand, stated + 1) - due;
          slope > best_slope) {
        best_slope = slope;
        ceiling = stated + (total_payment(Outcome{{}, exact(job.payments)}) - due) / slope;
      }
    }
    return best_slope > 0 ? plain(ceiling) : std::nullopt;
  }

  /// The roundest number within a thousandth of the positive `value`.
  static std::optional<Rational> plain(const Rational& value) {
    for (int place = 12; value > 0 && place >= -6; --place) {
      Rational round =
          round_to_multiple(value, CompactNumber(1, place).exact(), reference::Rounding::nearest);
      if (abs(round - value) * 1000 <= value) {
        return round;
      }
    }
    return std::nullopt;
  }

 private:
  /// Half of the last decimal place that a column uses; 0 if its numbers are long.
  template <class Column>
  [[nodiscard]] Rational half_step(Column column, int coarsest) const {
    std::optional<int> place = coarsest;
    for (const CompactJob& job : sample_) {
      place = last_place(column(job), place);
    }
    constexpr int finest = -12;  // Beyond that, it is noise.
    return place >= finest ? CompactNumber(5, *place - 1).exact() : 0;
  }

  /// Half of the payments' last place. Then half of the greatest coin, such as 0.05, 0.25 or 10,
  /// that all are multiples of, unless chance would make them so once in a thousand ledgers.
  [[nodiscard]] std::vector<Rational> half_steps_of_payments(int coarsest) const {
    std::vector halves{
        half_step([](const CompactJob& job) { return std::span(job.payments); }, coarsest)};
    if (halves[0].is_zero()) {
      return halves;
    }
    std::set<Rational> amounts;  // In units of the last place.
    for (const CompactJob& job : sample_) {
      for (const CompactNumber& paid : job.payments) {
        amounts.insert(paid.exact() / (2 * halves[0]));
      }
    }
    amounts.erase(0);
    for (const int coin : {1000, 500, 250, 200, 100, 50, 25, 20, 10, 5, 2}) {
      const auto is_multiple = [&](const Rational& units) {
        return denominator(units / coin) == 1;
      };
      if (std::pow(coin, amounts.size()) >= odds_to_doubt_a_cause &&
          amounts.size() >= fewest_to_fit && std::ranges::all_of(amounts, is_multiple)) {
        halves.push_back(halves[0] * coin);
        break;
      }
    }
    return halves;
  }

  /// Rounding that runs one way, for even one worker, is a skim, and no innocent cause.
  [[nodiscard]] bool fits(const AuditTerms& terms, const Change& change) const {
    JobAuditor auditor(terms, Arithmetic::quick);
    ResidualTally residuals(terms.tolerance);
    for (CompactJob job : sample_) {
      if (change) {
        RecordedJob changed = exact(job);
        change(changed);
        job = compact(changed);
      }
      if (std::ranges::max(job.auction.bids) > job.auction.ceiling || !auditor.check(job).empty()) {
        return false;
      }
      residuals.add(job, auditor.residuals());
    }
    return !residuals.has_pattern(odds_to_doubt_a_cause);
  }

  const std::vector<CompactJob>& sample_;
  AuditTerms terms_;
};

void divide(std::vector<Rational>& values, const Rational& factor) {
  for (Rational& value : values) {
    value /= factor;
  }
}

struct Guess {
  CauseKind kind;
  Rational value;
  Change change;
};

std::vector<Guess> guesses_of_units(const Rational& demand) {
  std::vector<Guess> guesses{{CauseKind::per_unit_payments, 0, [](RecordedJob& job) {
                                std::ranges::transform(job.outcome.payments, job.outcome.allocation,
                                                       job.outcome.payments.begin(),
                                                       std::multiplies{});
                              }}};
  for (const int factor : {100, -1}) {
    guesses.push_back({CauseKind::payments_scaled, factor,
                       [=](RecordedJob& job) { divide(job.outcome.payments, factor); }});
  }
  for (const Rational& factor : {Rational(100 / demand), Rational(1 / demand)}) {
    guesses.push_back({CauseKind::shares_scaled, factor,
                       [=](RecordedJob& job) { divide(job.outcome.allocation, factor); }});
  }
  return guesses;
}

void add_guesses_of_demand(std::vector<Guess>& guesses, const std::vector<CompactJob>& sample,
                           bool may_have_own) {
  JobSizes sizes;
  for (const CompactJob& job : sample) {
    sizes.add(job.allocation, total_of(job.auction.capacities));
  }
  for (const std::optional<Rational>& demand :
       {Trials::plain(sizes.most()), std::optional(sizes.most())}) {
    if (demand > 0) {
      guesses.push_back({CauseKind::other_demand, *demand,
                         [=](RecordedJob& job) { job.auction.demand = *demand; }});
    }
  }
  if (may_have_own && sizes.vary()) {
    guesses.push_back({CauseKind::own_demands, 0, [](RecordedJob& job) {
                         const Rational bought = total_of(compact(job.outcome.allocation));
                         job.auction.demand = bought > 0 ? bought : job.auction.demand;
                       }});
  }
}

}  // namespace

CauseFinder::CauseFinder(AuditTerms terms, bool demand_is_agreed)
    : terms_(std::move(terms)), demand_is_agreed_(demand_is_agreed) {
  terms_.settings.reset();
}

void CauseFinder::add(const LedgerJob& named, const std::vector<Finding>& findings) {
  const CompactJob& job = named.record;
  demand_is_recorded_ = demand_is_recorded_ || named.demand_line != 0;
  ceiling_is_recorded_ = ceiling_is_recorded_ || named.ceiling_line != 0;
  saw_a_loser_ = saw_a_loser_ || std::ranges::any_of(job.allocation, &CompactNumber::is_zero);
  ++jobs_;
  bool is_faulty = false;
  for (const Finding& finding : findings) {
    if (finding.law == Law::pessimism) {
      continue;
    }
    is_faulty = true;
    if (finding.law == Law::agreement && finding.field == Finding::Field::payment) {
      ++(finding.recorded > finding.expected ? overpayments_ : underpayments_);
    }
    // With the losers in the file, the payment would have been due, and lower than it now seems.
    only_underpaid_ = only_underpaid_ && finding.law == Law::agreement &&
                      finding.field == Finding::Field::payment &&
                      finding.recorded < finding.expected;
    some_above_bid_ =
        some_above_bid_ ||
        (only_underpaid_ && finding.recorded > job.auction.bids[*finding.bid].exact() *
                                                       job.allocation[*finding.bid].exact() +
                                                   terms_.tolerance.payment.value_or(0));
  }
  for (std::size_t row = 0; is_faulty && row < job.allocation.size(); ++row) {
    saw_a_fee_ = saw_a_fee_ || (job.allocation[row].is_zero() && !job.payments[row].is_zero());
  }
  if (!is_faulty || faulty_jobs_++ % stride_ != 0) {
    return;
  }
  sample_.push_back({job.number, job.auction, job.allocation, job.payments, job.workers});
  sampled_rows_ += job.workers.size();
  if (sample_.size() > most_sampled_jobs ||
      (sampled_rows_ > most_sampled_rows && sample_.size() > 2 * fewest_to_fit)) {
    std::size_t place = 0;
    std::erase_if(sample_, [&](const CompactJob& kept) {
      const bool goes = place++ % 2 == 1;
      sampled_rows_ -= goes ? kept.workers.size() : 0;
      return goes;
    });
    stride_ *= 2;
  }
}

std::optional<InnocentCause> CauseFinder::cause() const {
  if (sample_.empty()) {
    return std::nullopt;
  }
  const Trials trials(sample_, terms_);
  // A tolerance on bids or capacities is wide enough to cover a small fraud too. But rounding
  // touches many jobs, and errs both ways.
  const std::uint64_t wrong = overpayments_ + underpayments_;
  const bool is_two_sided =
      wrong < fewest_to_run_one_way || 10 * std::min(overpayments_, underpayments_) >= wrong;
  std::optional<InnocentCause> found = trials.rounding(
      is_two_sided && 20 * faulty_jobs_ >= jobs_ ? Suspects::all_columns : Suspects::payments);
  std::vector<Guess> guesses = guesses_of_units(sample_.front().auction.demand.exact());
  // Times a share of 0, a payment would vanish.
  std::erase_if(guesses, [&](const Guess& guess) {
    return saw_a_fee_ && guess.kind == CauseKind::per_unit_payments;
  });
  if (!demand_is_recorded_) {
    add_guesses_of_demand(guesses, sample_,
                          !demand_is_agreed_ && may_have_own_sizes(faulty_jobs_, jobs_));
  }
  // A loser who was left out looks just like a lower ceiling, and is the likelier.
  const bool lacks_losers = !saw_a_loser_ && only_underpaid_ && some_above_bid_;
  if (!found && sample_.size() >= fewest_to_fit) {
    if (const std::optional<Rational> ceiling =
            ceiling_is_recorded_ || lacks_losers ? std::nullopt : trials.implied_ceiling()) {
      guesses.push_back({CauseKind::other_ceiling, *ceiling,
                         [=](RecordedJob& job) { job.auction.ceiling = *ceiling; }});
    }
    for (int tasks = 2; tasks <= 1000 && !terms_.tasks; ++tasks) {
      const auto is_whole = [&](const CompactJob& job) {
        return std::ranges::all_of(job.allocation, [&](const CompactNumber& share) {
          const double count = share.roughly() / job.auction.demand.roughly() * tasks;
          return std::abs(count - std::round(count)) < 1e-9;
        });
      };
      if (std::ranges::all_of(sample_, is_whole)) {
        guesses.push_back({CauseKind::whole_tasks, tasks});
        break;
      }
    }
  }
  for (auto guess = guesses.begin(); !found && guess != guesses.end(); ++guess) {
    found = trials.misreading(guess->kind, guess->value, guess->change);
  }
  if (!found && lacks_losers) {
    found = {CauseKind::winners_only, terms_.tolerance};
  }
  if (found) {
    found->jobs_tried = sample_.size();
  }
  return found;
}

}  // namespace tducb::properties::detail
