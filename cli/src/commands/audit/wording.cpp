#include "commands/audit/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "commands/audit/promises.hpp"
#include "render/figures.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::RuleFit;
using properties::Verdict;

/// With as many digits as it takes to tell them apart.
std::pair<std::string, std::string> recorded_and_expected(const LedgerFinding& finding) {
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

/// Records of another kind of auction break TD-UCB's rule in most jobs, and fit no cause.
bool may_be_another_market(const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  const auto breaks = [](const LawRecord& law) {
    return law.name != "pessimism" && law.findings > 0;
  };
  return !result.market && !result.cause && 2 * summary.faulty_jobs > summary.jobs &&
         2 * result.small_gaps <= result.findings && std::ranges::any_of(result.laws, breaks) &&
         std::ranges::none_of(summary.other_rules, &RuleFit::every_job);
}

void observe_program(const AuditResult& result, std::vector<std::string>& said) {
  if (!result.market->program) {
    said.emplace_back(
        "No payment was checked against a rule, so a wrong price within the bid goes unseen. "
        "--subject COMMAND compares each share and payment with a program's.");
    return;
  }
  const checker::ProgramReport& program = *result.market->program;
  if (program.reranked > 0) {
    said.push_back(
        fmt::format("In {}, the records match the program once equal bids are ranked another way.",
                    counted(program.reranked, "job")));
  }
  if (program.tied_and_differing > 0) {
    said.push_back(fmt::format(
        "In {} with a wrong share, some bids are equal. The orders that the records suggest were "
        "tried, but not every order.",
        counted(program.tied_and_differing, "job")));
  }
  if (program.declined > 0) {
    said.push_back(fmt::format("The program declined {}, which counts as no trade.",
                               counted(program.declined, "job")));
  }
  if (program.repeats > 0 && result.laws.back().findings > 0) {
    said.push_back(
        fmt::format("The first job that differs was put to the program {} more, with the same "
                    "answer. A program "
                    "that draws lots more rarely than that would look the same.",
                    counted(program.repeats, "time")));
  }
}

}  // namespace

std::string_view what_records_show(const AuditResult& result) {
  if (result.market) {
    return "Records cannot show that the auction is truthful: tducb verify checks that on its "
           "program. Nor can they show that bids were true, or that none was dropped or altered.";
  }
  return "Records can show that shares and payments conform to a truthful rule, and no more. They "
         "cannot show that bids were true costs, that no bid was dropped or altered, or what the "
         "operator would have done with other bids.";
}

std::string_view what_residuals_are(const AuditResult& result) {
  if (has_two_sides(result)) {
    return "Within the tolerance, these came off better (+) or worse (-) than was due:";
  }
  return has_only_buyers(result)
             ? "Within the tolerance, these paid more (+) or less (-) than was due:"
             : "Within the tolerance, these were paid more (+) or less (-) than was due:";
}

bool has_two_sides(const AuditResult& result) {
  return result.market && result.market->market->about().takes("sides");
}

bool has_only_buyers(const AuditResult& result) {
  return result.market && result.market->market->about().side == checker::Side::buy;
}

std::string_view noun_of(const AuditResult& result) { return result.market ? "bidder" : "worker"; }

std::string standard_of(const AuditResult& result) {
  if (!result.market) {
    return mechanism_name(result.terms.rule, result.terms.explore_first) +
           (is_truthful(result.terms.rule) ? "" : ", which is not a truthful rule");
  }
  const MarketResult& market = *result.market;
  const checker::About& about = market.market->about();
  std::vector<std::string> parts;
  for (const LawRecord& law : result.laws) {
    if (law.name != "agreement") {
      parts.emplace_back(law.name);
    }
  }
  const std::string laws =
      checker::listed(parts) + (about.option.empty() ? "" : ' ' + about.where());
  if (!market.program || market.program->compared == 0) {
    return parts.empty() ? "no law" : laws;
  }
  return "the program `" + harmless(market.subject) + '`' + (parts.empty() ? "" : ", and " + laws);
}

Tone tone_of(const AuditResult& result) {
  const Verdict verdict = result.verdict();
  if (verdict == Verdict::violation) {
    return Tone::bad;
  }
  return verdict == Verdict::pass && is_truthful(result.terms.rule) && result.warnings.empty()
             ? Tone::good
             : Tone::doubtful;
}

std::string_view field_name(properties::Finding::Field field) {
  constexpr std::array names{"allocation", "total_allocation", "payment", "capacity"};
  return names[static_cast<std::size_t>(field)];
}

std::string audit_summary(const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  if (summary.jobs == 0) {
    return "The ledger has no rows, so nothing was checked.";
  }
  const std::string size = counted(summary.jobs, "job") + " (" + counted(result.rows, "row") + ')';
  const std::size_t warnings = result.warnings.size();
  const std::string more =
      (warnings == 0 ? ""
                     : fmt::format(" There {} {}.", warnings == 1 ? "is" : "are",
                                   counted(warnings, "warning"))) +
      promises_in_brief(result);
  if (result.verdict() == Verdict::inconclusive) {
    const checker::ProgramReport& program = *result.market->program;
    return fmt::format("{} of {} could be compared with the program{}. No law is broken.{}",
                       program.compared == 0 ? "None" : "Only " + grouped(program.compared), size,
                       program.lots           ? ", since it draws lots"
                       : program.compared > 0 ? ", and those match"
                                              : "",
                       more);
  }
  if (summary.faulty_jobs == 0) {
    return fmt::format("The records of {} conform to {}.{}", size, standard_of(result), more);
  }
  return fmt::format("{} in {} of {}, checked against {}.{}", counted(result.findings, "finding"),
                     grouped(summary.faulty_jobs), size, standard_of(result), more);
}

std::string in_words(const LedgerFinding& found) {
  const std::string place = fmt::format("line {}, job {}: ", found.line, found.job);
  if (found.pattern.empty()) {
    return place + found.message;
  }
  const auto [recorded, expected] = recorded_and_expected(found);
  return place +
         fmt::format(fmt::runtime(found.pattern), found.worker.value_or(""), recorded, expected);
}

std::string with_sign(const Rational& amount) { return (amount > 0 ? "+" : "") + readable(amount); }

std::optional<std::string> one_way_sum(const AuditResult& result) {
  const Account& wrong = result.total;
  const Rational net = wrong.overpaid.value - wrong.underpaid.value;
  if (result.cause || wrong.payments < properties::detail::fewest_to_run_one_way ||
      wrong.overpaid.value.is_zero() == wrong.underpaid.value.is_zero()) {
    return std::nullopt;
  }
  // With two sides, a residual is a gain, and not an amount paid.
  const Rational hidden = has_two_sides(result) ? Rational(0) : result.total_residual.amount;
  return fmt::format(
      "In all, {} too {} was paid{}. All {} run that way, whereas rounding to the nearest errs "
      "both ways.",
      readable(abs(hidden.sign() == net.sign() ? net + hidden : net)), net < 0 ? "little" : "much",
      hidden.sign() == net.sign() ? ", " + readable(abs(hidden)) + " of it within the tolerance"
                                  : "",
      counted(wrong.payments, "wrong payment"));
}

std::vector<std::string> observations(const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  std::vector<std::string> said;
  observe_other_rules(result, said);
  if (may_be_another_market(result)) {
    said.emplace_back(
        "These records were held to TD-UCB's kind of auction, in which one buyer takes the "
        "cheapest "
        "offers. For another kind, give --market, as in --market sale where the highest bids win.");
  }
  if (result.market) {
    observe_program(result, said);
  }
  if (!result.cause && !one_way_sum(result) && 2 * result.small_gaps > result.findings) {
    said.push_back(
        fmt::format("{} small. If the records were rounded, say by how much with "
                    "--payment-tolerance, --share-tolerance{} and --bid-tolerance.",
                    result.small_gaps == result.findings ? "Every gap is" : "Most gaps are",
                    result.market && result.market->program ? "" : ", --capacity-tolerance"));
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
  std::uint64_t low_rows = summary.capacities_below_allowed;
  for (const auto& [worker, cuts] : result.cuts) {
    low_rows -= cuts.rows;  // Those have a warning.
  }
  if (low_rows > 0) {
    said.push_back(fmt::format(
        "In {}, the capacity is below what the learner allows. That is safe, and no finding, but "
        "it moves work to other workers.",
        counted(low_rows, "row")));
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
      describe(tolerance.share,
               readable(noise) + (result.market ? " of what was traded" : " of the demand")),
      tolerance.capacity.is_zero() ? "as recorded" : "within " + readable(tolerance.capacity),
      tolerance.bid.is_zero() ? "" : "; bids within " + readable(tolerance.bid));
}

Table law_table(const AuditResult& result) {
  Table table({{"law"}, {"findings", Align::right}, {"meaning"}});
  for (const LawRecord& law : result.laws) {
    table.add({std::string(law.name),
               !law.checked                                   ? "not checked"
               : result.verdict(law) == Verdict::inconclusive ? "inconclusive"
                                                              : grouped(law.findings),
               std::string(law.meaning)},
              law.findings > 0 ? Tone::bad : Tone::plain);
  }
  return table;
}

Table finding_table(const AuditResult& result, std::size_t most_rows) {
  Table table({{"line", Align::right},
               {"job"},
               {std::string(noun_of(result))},
               {"law"},
               {"field"},
               {"recorded", Align::right},
               {"expected", Align::right}});
  for (const LedgerFinding& found :
       std::span(result.first).first(std::min(most_rows, result.first.size()))) {
    const auto [recorded, expected] = recorded_and_expected(found);
    table.add({std::to_string(found.line), found.job, found.worker.value_or(""),
               std::string(found.law), std::string(found.field), recorded, expected});
  }
  return table;
}

Table account_table(const AuditResult& result, std::size_t most_rows) {
  Table table({{std::string(noun_of(result))},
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
  Table table({{std::string(noun_of(result))},
               {"inexact payments", Align::right},
               {"residual", Align::right}});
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
