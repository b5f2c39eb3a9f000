#include "commands/audit/conflicts.hpp"

#include <fmt/core.h>

#include <utility>

#include "tducb/properties/detail/audit_patterns.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;

constexpr std::size_t most_conflicts_listed = 100;

std::string more_or_less(const Rational& amount) {
  return readable(abs(amount)) + (amount < 0 ? " less" : " more");
}

}  // namespace

void add_to(Rational& sum, const Rational& amount, bool& rounded) {
  constexpr std::size_t most_bits = 1024;
  sum += amount;
  if (mpz_sizeinbase(mpq_denref(sum.backend().data()), 2) > most_bits) {
    static const Rational step = reference::parse_number("1e-30");
    sum = reference::round_to_multiple(sum, step, reference::Rounding::nearest);
    rounded = true;
  }
}

Conflicts::Conflicts(properties::AuditTerms terms, const LedgerSettings& settings)
    : terms_(std::move(terms)), demand_(settings.demand), ceiling_(settings.ceiling) {}

void Conflicts::add(const LedgerJob& job) {
  const CompactAuction& auction = job.record.auction;
  if (!lowest_ceiling_ || auction.ceiling < *lowest_ceiling_) {
    lowest_ceiling_ = auction.ceiling;
  }
  if (auction.ceiling > highest_ceiling_) {
    highest_ceiling_ = auction.ceiling;
    job_with_highest_ = job.name;
  }
  std::vector<std::string> differences;
  std::uint64_t line = 0;
  const auto given = [&](std::string_view name, const std::optional<CompactNumber>& option,
                         const CompactNumber& own, std::uint64_t own_line) {
    if (option && *option != own) {
      differences.push_back(fmt::format("its {0} column differs from --{0}: {1} against {2}", name,
                                        readable(own), readable(*option)));
      line = own_line;
    }
    return option.value_or(own);
  };
  const CompactNumber demand = given("demand", demand_, auction.demand, job.demand_line);
  const CompactNumber ceiling = given("ceiling", ceiling_, auction.ceiling, job.ceiling_line);
  if (differences.empty()) {
    return;
  }
  const Rational moved = total_payment(reference::Outcome{{}, exact(job.record.payments)}) -
                         total_due(job.record, terms_, demand.exact(), ceiling.exact());
  add_to(moved_, moved, is_rounded_);
  if (jobs_++ < most_conflicts_listed) {
    first_.push_back({.kind = "conflict",
                      .message = fmt::format("job {}, line {}: {}; the records are used, and they "
                                             "paid {} than the options would have",
                                             in_quotes(job.name), line,
                                             joined(differences, ", and "), more_or_less(moved)),
                      .job = job.name,
                      .line = line,
                      .amount = reference::to_string(moved)});
  }
}

Warnings Conflicts::warnings() const {
  Warnings warnings = first_;
  if (jobs_ > 1) {
    warnings.insert(warnings.begin(),
                    {.kind = "conflicts",
                     .message = fmt::format("{} state another demand or ceiling than the options, "
                                            "and in all paid {} than those would have",
                                            counted(jobs_, "job"), more_or_less(moved_)),
                     .amount = reference::to_string(moved_)});
  }
  return warnings;
}

std::optional<std::string> Conflicts::range_of_ceilings() const {
  if (ceiling_ || !lowest_ceiling_ || *lowest_ceiling_ == highest_ceiling_) {
    return std::nullopt;
  }
  return fmt::format(
      "the records' ceilings run from {} to {}, in job {}; --ceiling compares them with the one "
      "that was agreed",
      readable(*lowest_ceiling_), readable(highest_ceiling_), in_quotes(job_with_highest_));
}

}  // namespace tducb::cli
