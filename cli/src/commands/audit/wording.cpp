#include "commands/audit/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "render/figures.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::RuleFit;
using properties::Verdict;
using reference::Rule;
using Field = properties::Finding::Field;

/// With as many digits as it takes to tell them apart.
std::pair<std::string, std::string> recorded_and_expected(const properties::Finding& finding) {
  constexpr int most_digits = 96;
  for (int digits = 12;; digits *= 2) {
    std::pair texts(reference::to_readable(finding.recorded, digits),
                    reference::to_readable(finding.expected, digits));
    if (replaced(texts.first, "~", "") != replaced(texts.second, "~", "") ||
        digits >= most_digits) {
      return texts;
    }
  }
}

void observe_other_rules(const AuditResult& result, std::vector<std::string>& said) {
  const properties::AuditSummary& summary = result.summary;
  std::vector<std::string> alike;
  for (const RuleFit& fit : summary.other_rules) {
    if (fit.every_job && !is_truthful(fit.rule)) {
      alike.emplace_back(name(fit.rule));
    } else if (fit.every_job && fit.faulty_jobs > 0) {
      said.push_back(fmt::format(
          "The records look like those of {0}, which {1}. If that was the rule, audit them with "
          "--mechanism {0}.",
          name(fit.rule), rule_gloss(fit.rule)));
    }
  }
  if (const std::optional<RuleFit>& fit = result.manipulable_rule) {
    said.push_back(fmt::format(
        "{} {}, which {}. That rule can be manipulated: tducb verify --mechanism {} shows how.",
        fit->every_job ? "Every job matches"
                       : fmt::format("{} of the {} with findings {}", grouped(fit->faulty_jobs),
                                     counted(summary.faulty_jobs, "job"),
                                     fit->faulty_jobs == 1 ? "matches" : "match"),
        name(fit->rule), rule_gloss(fit->rule), name(fit->rule)));
  } else if (summary.verdict() == Verdict::pass && !alike.empty()) {
    said.push_back(fmt::format("These records cannot tell {} from {}, which can be manipulated.",
                               name(result.terms.rule), joined(alike, " or ")));
  }
}

}  // namespace

Tone tone_of(const AuditResult& result) {
  const Verdict verdict = result.summary.verdict();
  if (verdict == Verdict::violation) {
    return Tone::bad;
  }
  return verdict == Verdict::pass && is_truthful(result.terms.rule) && result.warnings.empty()
             ? Tone::good
             : Tone::doubtful;
}

std::string_view field_name(Field field) {
  constexpr std::array names{"allocation", "total_allocation", "payment", "capacity"};
  return names[static_cast<std::size_t>(field)];
}

std::string audit_summary(const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  const Rule rule = result.terms.rule;
  if (summary.jobs == 0) {
    return "The ledger has no rows, so nothing was checked.";
  }
  const std::string size = counted(summary.jobs, "job") + " (" + counted(result.rows, "row") + ')';
  const std::string mechanism = mechanism_name(rule, result.terms.explore_first);
  const std::string warning = is_truthful(rule) ? "" : ", which is not a truthful rule";
  const std::size_t warnings = result.warnings.size();
  const std::string more = warnings == 0
                               ? ""
                               : fmt::format(" There {} {}.", warnings == 1 ? "is" : "are",
                                             counted(warnings, "warning"));
  if (summary.faulty_jobs == 0) {
    return fmt::format("The records of {} conform to {}{}.{}", size, mechanism, warning, more);
  }
  return fmt::format("{} in {} of {}, checked against {}{}.{}", counted(result.findings, "finding"),
                     grouped(summary.faulty_jobs), size, mechanism, warning, more);
}

std::string in_words(const LedgerFinding& found) {
  const properties::Finding& finding = found.finding;
  const auto [recorded, expected] = recorded_and_expected(finding);
  std::string_view pattern = "{} was given {}, where the rule gives {}";
  if (finding.field == Field::total_allocation) {
    pattern = "{}the shares sum to {}, where they should sum to {}";
  } else if (finding.field == Field::capacity) {
    pattern = "{} has a capacity of {}, where the learner allows {}";
  } else if (finding.field == Field::payment) {
    pattern = finding.law == Law::ir ? "{} was paid {} for work that costs {} at its bid"
                                     : "{} was paid {}, where {} was due";
  } else if (finding.law == Law::feasibility) {
    pattern = finding.recorded < 0 ? "{} was given {}, which is less than {}"
                                   : "{} was given {}, above its capacity of {}";
  }
  return fmt::format("line {}, job {}: ", found.line, found.job) +
         fmt::format(fmt::runtime(pattern), found.worker.value_or(""), recorded, expected);
}

std::string_view law_meaning(const LawRecord& law) {
  switch (law.law) {
    case Law::ir:
      return "No worker is paid less than its bid.";
    case Law::agreement:
      return "Shares and payments are the rule's, however ties were broken.";
    case Law::pessimism:
      return law.checked ? "No capacity is above what the learner allows."
                         : "Capacities are taken as recorded; see --check-capacities.";
    default:
      return properties::statement(law.law);
  }
}

std::string with_sign(const Rational& amount) { return (amount > 0 ? "+" : "") + readable(amount); }

std::vector<std::string> observations(const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  std::vector<std::string> said;
  observe_other_rules(result, said);
  if (!result.cause && 2 * result.small_gaps > result.findings) {
    said.push_back(fmt::format(
        "{} small. If the records were rounded, say by how much with "
        "--payment-tolerance, --share-tolerance, --capacity-tolerance and --bid-tolerance.",
        result.small_gaps == result.findings ? "Every gap is" : "Most gaps are"));
  }
  if (summary.shortfall_jobs > 0) {
    said.push_back(fmt::format("In {}, all capacity together could not cover the demand.",
                               counted(summary.shortfall_jobs, "job")));
  }
  if (result.ties_follow_rows && result.ties > 0) {
    said.push_back(fmt::format(
        "In {}, equal bids met at the margin, and the earlier rows won, as the rule has it.",
        counted(result.ties, "job")));
  }
  if (summary.exploration_jobs > 0) {
    said.push_back(fmt::format("The rule has {} explore, where bids play no part.",
                               counted(summary.exploration_jobs, "job")));
  }
  if (summary.capacities_below_allowed > 0) {
    said.push_back(fmt::format(
        "In {}, the capacity is below what the learner allows. That is safe, and no finding, but "
        "it moves work to other workers.",
        counted(summary.capacities_below_allowed, "row")));
  }
  return said;
}

std::string tolerances(const AuditResult& result) {
  const properties::RecordTolerance& tolerance = result.terms.tolerance;
  const auto describe = [](const std::optional<Rational>& bound, const std::string& noise) {
    if (!bound) {
      return "within noise (" + noise + ')';
    }
    return bound->is_zero() ? "exact" : "within " + readable(*bound) + " and noise (" + noise + ')';
  };
  const Rational& noise = properties::floating_point_noise();
  return fmt::format(
      "Payments {}{}; shares {}; capacities {}{}.",
      tolerance.unit_price.is_zero() ? ""
                                     : "within " + readable(tolerance.unit_price) + " a unit, and ",
      describe(tolerance.payment,
               "at most " + reference::to_readable(noise * result.summary.largest_budget, 3)),
      describe(tolerance.share, readable(noise) + " of the demand"),
      tolerance.capacity.is_zero() ? "as recorded" : "within " + readable(tolerance.capacity),
      tolerance.bid.is_zero() ? "" : "; bids within " + readable(tolerance.bid));
}

Table law_table(const AuditResult& result) {
  Table table({{"law"}, {"findings", Align::right}, {"meaning"}});
  for (const LawRecord& law : result.laws) {
    table.add({std::string(name(law.law)), law.checked ? grouped(law.findings) : "not checked",
               std::string(law_meaning(law))},
              law.findings > 0 ? Tone::bad : Tone::plain);
  }
  return table;
}

Table finding_table(const AuditResult& result, std::size_t most_rows) {
  Table table({{"line", Align::right},
               {"job"},
               {"worker"},
               {"law"},
               {"field"},
               {"recorded", Align::right},
               {"expected", Align::right}});
  for (const LedgerFinding& found :
       std::span(result.first).first(std::min(most_rows, result.first.size()))) {
    const auto [recorded, expected] = recorded_and_expected(found.finding);
    table.add({std::to_string(found.line), found.job, found.worker.value_or(""),
               std::string(name(found.finding.law)), std::string(field_name(found.finding.field)),
               recorded, expected});
  }
  return table;
}

Table account_table(const AuditResult& result, std::size_t most_rows) {
  Table table({{"worker"},
               {"wrong payments", Align::right},
               {"overpaid", Align::right},
               {"underpaid", Align::right}});
  const auto add = [&](const std::string& worker, const Account& account) {
    table.add({worker, grouped(account.payments), readable(account.overpaid.value),
               readable(account.underpaid.value)});
  };
  const std::vector<Account>& ranked = result.accounts;
  for (const Account& account : std::span(ranked).first(std::min(most_rows, ranked.size()))) {
    add(account.worker, account);
  }
  if (ranked.size() > 1) {
    add("(all " + grouped(ranked.size()) + ')', result.total);
  }
  return table;
}

Table residual_table(const AuditResult& result, std::size_t most_rows) {
  Table table({{"worker"}, {"inexact payments", Align::right}, {"residual", Align::right}});
  const auto add = [&](const std::string& worker, const WorkerResidual& entry) {
    table.add({worker, grouped(entry.payments), with_sign(entry.amount)});
  };
  for (const WorkerResidual& entry :
       std::span(result.residuals).first(std::min(most_rows, result.residuals.size()))) {
    add(result.roster.name(entry.worker), entry);
  }
  if (result.residuals.size() > 1) {
    add("(all " + grouped(result.residuals.size()) + ')', result.total_residual);
  }
  return table;
}

}  // namespace tducb::cli
