#include "commands/audit/in_market.hpp"

#include <algorithm>

#include "auctions/auction_table.hpp"
#include "commands/audit/market_options.hpp"
#include "commands/unused_options.hpp"
#include "io/interrupt.hpp"
#include "markets/table.hpp"
#include "subjects/process.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::MarketTerms;
using checker::RecordedAuction;

/// Auctions go to the program together until they have this many offers.
constexpr std::size_t offers_at_once = 512;

/// Refuses what could have been no auction of the market, whatever its bids.
RecordedAuction read_record(const OfferRows& table, std::uint64_t number,
                            const MarketTerms& terms) {
  RecordedAuction auction = read_auction(table, number);
  const checker::Question& question = auction.question;
  std::string fault = table.market().fault(question);
  if (question.floor > question.ceiling || price_scale(question).is_zero() ||
      (question.floor < 0 && !table.market().about().negative_prices)) {
    fault = fault_in(table.market(), question);  // It names a fault in the range first.
  }
  if (fault.empty() && !has_planned_numbers(table.market(), table.plan(), question)) {
    fault = "it has numbers that --quantities rules out";
  }
  if (fault.empty() && std::ranges::count(terms.laws, "optimality", &checker::Law::name) > 0) {
    fault = why_no_optimum(table.market(), question);
  }
  if (!fault.empty()) {
    refuse_auction(table, auction, fault);
  }
  return auction;
}

/// The id of each offer's bidder.
std::vector<reference::WorkerId> enrol_bidders(Roster& roster, const RecordedAuction& auction) {
  std::vector<std::string> names = auction.question.labels;
  std::ranges::sort(names);
  names.erase(std::ranges::unique(names).begin(), names.end());
  const std::vector<reference::WorkerId> ids = roster.enrol(names);
  std::vector<reference::WorkerId> by_offer;
  by_offer.reserve(auction.lines.size());
  for (const std::string& name : auction.question.labels) {
    by_offer.push_back(ids[std::ranges::lower_bound(names, name) - names.begin()]);
  }
  return by_offer;
}

/// False if `keep` stopped it.
bool audit_table(const OfferRows& table, const MarketTerms& terms, checker::MarketAudit& audit,
                 Roster& roster, const checker::MarketAudit::Keep& keep) {
  const auto enrol = [&](const RecordedAuction& auction) {
    stop_if_interrupted();
    return enrol_bidders(roster, auction);
  };
  Progress progress;
  for (std::uint64_t number = 0; number < table.auctions();) {
    std::vector<RecordedAuction> auctions;
    for (std::size_t offers = 0; number < table.auctions() && offers < offers_at_once; ++number) {
      offers += auctions.emplace_back(read_record(table, number, terms)).lines.size();
    }
    if (!audit.check(std::move(auctions), enrol, keep)) {
      return false;
    }
    if (progress.due()) {
      progress.show(counted(number, "job"),
                    static_cast<double>(number) / static_cast<double>(table.auctions()));
    }
  }
  return true;
}

/// The first cause under which the whole file has no finding, and no skim.
std::optional<checker::InnocentCause> cause_that_fits(const OfferRows& table, MarketTerms terms,
                                                      checker::Subject* subject,
                                                      const checker::MarketAudit& first) {
  terms.looks_for_lots = false;
  for (const checker::InnocentCause& cause : first.causes_to_try()) {
    const MarketTerms advised = terms_under(terms, cause);
    checker::MarketAudit trial(advised, subject);
    Roster roster(most_workers_told_apart);
    const auto is_clean = [](const RecordedAuction&, const auto& found) { return found.empty(); };
    if (audit_table(table, advised, trial, roster, is_clean) &&
        !trial.sums().has_one_way_residuals() &&
        (subject == nullptr ||
         trial.report().program->compared >= first.report().program->compared)) {
      return cause;
    }
  }
  return std::nullopt;
}

/// Throws checker::DrawsLots.
AuditResult judge_table(const OfferRows& table, const MarketTerms& terms, checker::Subject* subject,
                        FindingLimits limits) {
  AuditResult result({.tolerance = terms.tolerance}, limits);
  result.market.emplace().market = terms.market;
  result.laws.clear();
  for (const checker::Law* law : terms.laws) {
    result.laws.push_back({law->name, law->name == "ir"
                                          ? "No bidder fares worse than its bid allows."
                                          : law->statement});
  }
  if (table.use().passes_other_columns) {
    result.laws.push_back(
        {"agreement", "Shares and payments are the program's, however ties were broken."});
  }
  result.roster = Roster(most_workers_told_apart);
  checker::MarketAudit audit(terms, subject);
  audit_table(table, terms, audit, result.roster,
              [&](const RecordedAuction& auction, const auto& found) {
                result.keep(auction, found);
                return true;
              });
  static_cast<properties::detail::LedgerReport&>(result) = audit.sums();
  static_cast<checker::MarketReport&>(*result.market) = audit.report();
  if (result.findings > 0) {
    result.cause = cause_that_fits(table, terms, subject, audit);
  }
  return result;
}

/// If the program turns out to draw lots, all that it was compared on is withdrawn.
AuditResult judge_with_program(const OfferRows& table, const MarketTerms& terms,
                               const Arguments& arguments, FindingLimits limits) {
  if (trimmed(arguments.text("subject")).empty()) {
    arguments.refuse("subject", "the command is empty");
  }
  const std::unique_ptr<checker::Subject> subject = checker::process_subject(
      arguments.text("subject"),
      {.timeout = std::chrono::duration<double>(arguments.positive_double("timeout")),
       .interrupted = interrupted});
  try {
    return judge_table(table, terms, subject.get(), limits);
  } catch (const checker::DrawsLots& lots) {
    AuditResult result = judge_table(table, terms, nullptr, limits);
    result.market->program.emplace().lots = *lots.place;
    return result;
  }
}

void add_remarks(AuditResult& result, const OfferRows& table, const Arguments& arguments) {
  const CsvReader& csv = table.csv();
  if (csv.is_filtered()) {
    result.missing.clear();  // The filter may have left them out.
  }
  result.notes = csv.notes();
  result.notes.insert(result.notes.end(), table.notes().begin(), table.notes().end());
  if (!csv.has(offer_column::job)) {
    result.notes.push_back(csv.file_name() +
                           ": it has no job column, so all rows are taken as one job");
  }
  if (!csv.has(offer_column::worker)) {
    result.notes.push_back(
        csv.file_name() +
        ": it has no worker column, so each row is taken as a bidder of its own; "
        "--column worker=HEADER reads their names");
  }
  UnusedOptions unused(arguments);
  if (!table.market().about().takes("sides")) {
    unused.add({"sides"}, "in a market with one side");
  }
  if (!arguments.given("subject")) {
    unused.add({"label", "timeout", "extra-columns"}, "without --subject");
  }
  if (csv.packing() == Packing::workbook) {
    unused.add({"encoding"}, "on a workbook");
  }
  result.warnings = pattern_warnings(result);
  append(result.warnings, table.warnings());
  append(result.warnings, result.roster.warnings(csv.file_name(), "audited"));
  append(result.warnings, unused.warnings());
}

}  // namespace

AuditResult audit_in_market(const Arguments& arguments, const properties::AuditTerms& terms,
                            FindingLimits limits) {
  const checker::Plan plan = read_market_plan(arguments);
  MarketTerms market_terms;  // Field by field: see the traps in docs/contributing.md.
  market_terms.market = checker::market_of(plan);
  market_terms.laws = read_outcome_laws(arguments, *market_terms.market);
  market_terms.tolerance = terms.tolerance;
  market_terms.payments_are_per_unit = arguments.text("payments") == "per-unit";
  const bool has_program = arguments.given("subject");
  Input input(arguments.text("ledger"));
  const OfferRows table(input, arguments, plan,
                        {.is_records = true,
                         .payments_are_per_unit = market_terms.payments_are_per_unit,
                         .passes_other_columns = has_program});
  AuditResult result = has_program ? judge_with_program(table, market_terms, arguments, limits)
                                   : judge_table(table, market_terms, nullptr, limits);
  if (has_program) {
    result.market->subject = arguments.text(arguments.given("label") ? "label" : "subject");
  }
  result.input = input.fingerprint();
  add_remarks(result, table, arguments);
  return result;
}

}  // namespace tducb::cli
