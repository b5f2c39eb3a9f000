#include "outcomes/market_audit.hpp"

#include <algorithm>

#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using properties::detail::compact;
using properties::detail::CompactNumber;
using properties::detail::may_have_own_sizes;

constexpr std::size_t most_accounts = 100'000;
constexpr std::size_t most_outsiders_listed = 100;
constexpr int place_of_cents = -2;

/// The end of the range that the bid is beyond; null if it is within.
const Rational* end_passed(const Question& question, std::size_t offer) {
  if (question.bids[offer] < question.floor) {
    return &question.floor;
  }
  return question.bids[offer] > question.ceiling ? &question.ceiling : nullptr;
}

Rational capacity_in_range(const Question& question) {
  Rational total;
  for (std::size_t offer = 0; offer < question.capacities.size(); ++offer) {
    if (end_passed(question, offer) == nullptr) {
      total += question.capacities[offer];
    }
  }
  return total;
}

}  // namespace

MarketAudit::MarketAudit(MarketTerms terms, Subject* subject)
    : terms_(std::move(terms)), tally_(terms_.tolerance, most_accounts) {
  if (subject != nullptr) {
    program_.emplace(*terms_.market, *subject, terms_.looks_for_lots);
  }
}

void MarketAudit::note_outside(const RecordedAuction& auction, std::size_t offer) {
  if (report_.outside++ < most_outsiders_listed) {
    report_.first_outside.push_back({auction.name, auction.question.labels[offer],
                                     auction.lines[offer], auction.question.bids[offer],
                                     *end_passed(auction.question, offer),
                                     !auction.outcome.allocation[offer].is_zero()});
  }
}

/// A bid outside the range that got nothing took no part. If its row holds a payment, that moves to
/// another row of its bidder; and if there is none, the row stays, to be judged.
void MarketAudit::leave_out_idle_outsiders(RecordedAuction& auction) {
  const Question& question = auction.question;
  Answer& outcome = auction.outcome;
  std::vector<std::size_t> kept;
  std::vector<std::optional<std::size_t>> heirs(bidder_count(question));
  for (std::size_t offer = question.bids.size(); offer-- > 0;) {
    if (end_passed(question, offer) == nullptr) {
      heirs[owner_of(question, offer)] = offer;
    }
  }
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    if (end_passed(question, offer) == nullptr || !outcome.allocation[offer].is_zero()) {
      kept.push_back(offer);
      continue;
    }
    note_outside(auction, offer);
    if (outcome.payments[offer].is_zero()) {
      continue;
    }
    if (const std::optional<std::size_t> heir = heirs[owner_of(question, offer)]) {
      outcome.payments[*heir] += outcome.payments[offer];
    } else {
      kept.push_back(offer);
    }
  }
  // An auction needs a row to be named by. One that got nothing breaks no law.
  if (kept.empty()) {
    kept.push_back(0);
  }
  if (kept.size() < question.bids.size()) {
    outcome = {picked(outcome.allocation, kept), picked(outcome.payments, kept)};
    auction.lines = picked(auction.lines, kept);
    auction.question = with_offers(question, kept);
  }
}

void MarketAudit::prepare(RecordedAuction& auction) {
  Answer& outcome = auction.outcome;
  rows_ += auction.lines.size();
  payment_place_ = last_place(compact(outcome.payments), payment_place_);
  saw_a_loser_ = saw_a_loser_ || count_not_zero(outcome.allocation) < outcome.allocation.size();
  for (std::size_t offer = 0; offer < auction.lines.size() && !saw_a_fee_; ++offer) {
    saw_a_fee_ = outcome.allocation[offer].is_zero() && !outcome.payments[offer].is_zero();
  }
  saw_steps_ = saw_steps_ || bidder_count(auction.question) < auction.lines.size();
  for (std::size_t offer = 0; offer < auction.lines.size() && terms_.payments_are_per_unit;
       ++offer) {
    outcome.payments[offer] *= outcome.allocation[offer];
  }
  if (auction.guesses_target) {
    const Rational traded = sum(outcome.allocation);
    sizes_.add(compact(outcome.allocation), capacity_in_range(auction.question));
    *target_of(auction.question) =
        terms_.targets_are_traded && traded > 0 ? traded : terms_.target.value_or(1);
  }
  leave_out_idle_outsiders(auction);
}

/// A bid outside the range that won breaks `limits`, or in TD-UCB's own auction `feasibility`.
void MarketAudit::judge_range(const RecordedAuction& auction,
                              std::vector<OutcomeFinding>& findings) {
  const Question& question = auction.question;
  const auto law = std::ranges::find(terms_.laws, false, &Law::counts_money);
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    const Rational* end = end_passed(question, offer);
    if (end == nullptr || auction.outcome.allocation[offer].is_zero()) {
      continue;
    }
    if (law == terms_.laws.end()) {
      note_outside(auction, offer);
      continue;
    }
    const auto [bid, limit] = apart(question.bids[offer], *end);
    std::string message = bidder_name(*terms_.market, question, owner_of(question, offer));
    message.append(" won with a bid of ").append(bid);
    message.append(end == &question.floor ? ", below the floor of " : ", above the ceiling of ");
    findings.push_back({(*law)->name, "bid", offer, question.bids[offer], *end, message + limit});
  }
}

void MarketAudit::tally(const RecordedAuction& auction, std::span<const OutcomeFinding> findings,
                        std::vector<Residual> residuals, std::vector<reference::WorkerId> ids) {
  const Question& question = auction.question;
  ++summary_.jobs;
  summary_.faulty_jobs += findings.empty() ? 0 : 1;
  for (const OutcomeFinding& finding : findings) {
    tally_.add_finding(finding.recorded, finding.expected, finding.field == "payment");
    if (finding.law == "agreement" && finding.field == "payment") {
      tally_.add_wrong_payment(question.labels[*finding.offer],
                               finding.recorded - finding.expected);
    }
  }
  properties::detail::LedgerJob job{auction.name, question.labels, auction.lines};
  job.timings.resize(auction.lines.size());
  properties::detail::CompactJob& record = job.record;
  record.auction.demand = CompactNumber(sum_of_sizes(auction.outcome.allocation));
  record.auction.ceiling = CompactNumber(price_scale(question));
  record.auction.bids = compact(question.bids);
  record.auction.capacities = compact(question.capacities);
  record.allocation = compact(auction.outcome.allocation);
  record.payments = compact(auction.outcome.payments);
  record.workers = std::move(ids);
  residuals.resize(auction.lines.size());
  for (std::size_t offer = 0; offer < question.sides.size(); ++offer) {
    residuals[offer].amount *= question.sides[offer] == Side::buy ? -1 : 1;
  }
  tally_.add_job(job, residuals);
  if (!saw_steps_) {
    tally_.watch_for_repeats(job);
  }
}

bool MarketAudit::check(std::vector<RecordedAuction> auctions, const Enrol& enrol,
                        const Keep& keep) {
  for (RecordedAuction& auction : auctions) {
    prepare(auction);
  }
  if (program_) {
    program_->ask_ahead(auctions);
  }
  for (const RecordedAuction& auction : auctions) {
    const Leeway leeway(terms_.tolerance, auction);
    const bool has_no_part =
        auction.lines.size() == 1 && end_passed(auction.question, 0) != nullptr &&
        auction.outcome.allocation[0].is_zero() && auction.outcome.payments[0].is_zero();
    std::vector<OutcomeFinding> findings =
        has_no_part ? std::vector<OutcomeFinding>{}
                    : judge_outcome(*terms_.market, terms_.laws, auction, leeway);
    judge_range(auction, findings);
    Differences found =
        (program_ ? program_->compare(auction, leeway) : std::nullopt).value_or(Differences{});
    std::ranges::move(found.findings, std::back_inserter(findings));
    std::ranges::stable_sort(findings, {}, [&](const OutcomeFinding& finding) {
      return finding.offer ? auction.lines[*finding.offer] : UINT64_MAX;
    });
    summary_.largest_budget = std::max(summary_.largest_budget, leeway.money_scale());
    tally(auction, findings, std::move(found.residuals), enrol(auction));
    if (!keep(auction, findings)) {
      return false;
    }
  }
  return true;
}

properties::detail::LedgerReport MarketAudit::sums() const {
  properties::detail::LedgerReport report = tally_.report();
  report.summary = summary_;
  report.rows = rows_;
  // In some markets everyone wins, so this is worth a word only if payments differ.
  report.lacks_losers = !saw_a_loser_ && report.total.payments > 0;
  return report;
}

MarketReport MarketAudit::report() const {
  MarketReport report = report_;
  if (program_) {
    report.program = program_->report();
  }
  return report;
}

// The laws alone only bound a payment. Under them, to read payments as prices per unit or to allow
// half a whole unit would clear a real overcharge too, so those causes need a program.
std::vector<InnocentCause> MarketAudit::causes_to_try() const {
  std::vector<RecordTolerance> tolerances{terms_.tolerance};
  if (payment_place_ && !terms_.tolerance.payment && terms_.tolerance.unit_price.is_zero() &&
      (*payment_place_ <= place_of_cents || (program_ && !saw_steps_))) {
    tolerances.emplace_back(terms_.tolerance).payment = power(10, *payment_place_) / 2;
  }
  std::vector<InnocentCause> causes;
  if (tolerances.size() > 1) {
    causes.push_back({InnocentCause::Kind::rounding, tolerances.back()});
  }
  for (const RecordTolerance& tolerance : tolerances) {
    // The laws only bound a trade from above, so the largest passes them whatever the others were.
    if (sizes_.most() > 0 && sizes_.most() != 1 && (program_ || !sizes_.vary())) {
      causes.push_back({InnocentCause::Kind::other_demand, tolerance, sizes_.most()});
    }
    if (sizes_.vary() && may_have_own_sizes(summary_.faulty_jobs, summary_.jobs)) {
      causes.push_back({InnocentCause::Kind::own_demands, tolerance});
    }
    // Times a share of 0, a payment would vanish.
    if (program_ && !terms_.payments_are_per_unit && !saw_a_fee_) {
      causes.push_back({InnocentCause::Kind::per_unit_payments, tolerance});
    }
  }
  return causes;
}

MarketTerms terms_under(MarketTerms terms, const InnocentCause& cause) {
  terms.tolerance = cause.tolerance;
  terms.payments_are_per_unit =
      terms.payments_are_per_unit || cause.kind == InnocentCause::Kind::per_unit_payments;
  if (terms.payments_are_per_unit) {
    properties::detail::count_per_unit(terms.tolerance);
  }
  if (cause.kind == InnocentCause::Kind::other_demand) {
    terms.target = cause.value;
  }
  terms.targets_are_traded = cause.kind == InnocentCause::Kind::own_demands;
  return terms;
}

}  // namespace tducb::checker
