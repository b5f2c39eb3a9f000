#include "commands/verify/witness_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "commands/verify/witness_table.hpp"
#include "laws/table.hpp"
#include "questions/terms.hpp"
#include "render/job_charts.hpp"
#include "search/interfaces/naming.hpp"
#include "tables/headings.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::Counterexample;
using reference::to_double;

/// A longer table shows only these first offers, and those that the witness is about.
constexpr std::size_t terminal_rows = 12;

std::string learning_terms(const Counterexample& found, const checker::Run& run) {
  const checker::NamedTerms terms = checker::terms_of(checker::settings_of(run.terms));
  // Only a built-in mechanism is told which learner to use, though a law may compare with one.
  const bool has_learner = found.history || checker::law_named(found.law)->read_run != nullptr ||
                           found.subject == "exact" || found.subject == "fast";
  std::vector<std::string> parts;
  if (has_learner) {
    parts.push_back("learner " + std::string(name(run.learner)));
  }
  for (const std::string& term : checker::term_names()) {
    if (terms.contains(term) && std::ranges::count(found.unused, term) == 0) {
      parts.push_back(replaced(term, "_", "-") + ' ' + shown(terms.at(term)));
    }
  }
  return (parts.empty() ? "" : ' ' + sentence(joined(parts, "; "))) +
         (found.unused.empty() ? "" : " Terms that made no difference when changed are left out.");
}

/// Prices and payments look alike in a table, and are not.
std::string units_of(const Counterexample& found) {
  const checker::Question& truth = found.witness.truth;
  return fmt::format("Prices are for {}; payments are in all{}.", found.market->about().priced,
                     truth.run && truth.run->jobs > 1 ? ", over the jobs" : "");
}

std::string terms_of(const Counterexample& found) {
  const checker::Question& truth = found.witness.truth;
  std::string text;
  for (const checker::Field& field : *truth.fields) {
    text += field.is_per_offer() || field.size_in(truth) == 0 ? "" : term_text(field, truth) + "; ";
  }
  text += fmt::format("{} from {} to {}{}.", text.empty() ? "Bids" : "bids", shown(truth.floor),
                      shown(truth.ceiling),
                      truth.seed && found.draws == 0 ? fmt::format("; seed {}", *truth.seed) : "");
  constexpr std::size_t longest_field = 300;
  for (std::size_t place = 0; place < truth.others.size(); ++place) {
    const auto& [name, value] = truth.others[place];
    // A column of a table comes under its heading, and again under its plain name.
    if (place > 0 && value == truth.others[place - 1].second &&
        name == simplified(truth.others[place - 1].first)) {
      continue;
    }
    text += fmt::format(" The field {} is {}{}.", harmless(name),
                        harmless(value.substr(0, longest_field)),
                        value.size() > longest_field ? "... (whole in --format json)" : "");
  }
  if (found.history) {
    text += learning_terms(found, *found.history->run);
  } else if (truth.run) {
    text += ' ' + counted(truth.run->jobs, "job") + '.' + learning_terms(found, *truth.run);
  }
  return text + (found.draws > 0 && !truth.run ? " Shares and payments are means." : "");
}

std::vector<Point> points_of(const std::vector<properties::UtilityPoint>& curve) {
  std::vector<Point> points;
  points.reserve(curve.size());
  for (const properties::UtilityPoint& point : curve) {
    points.push_back({point.x, point.y});
  }
  return points;
}

Chart chart_of(const Counterexample& found, std::size_t bidder) {
  const checker::Witness& witness = found.witness;
  std::vector<Mark> marks;
  const auto mark = [&](const Rational& bid, const char* label) {
    const auto point =
        std::ranges::find(found.utility, to_double(bid), &properties::UtilityPoint::x);
    if (point != found.utility.end()) {
      marks.push_back({{point->x, point->y}, label + (' ' + reference::to_readable(bid))});
    }
  };
  std::size_t offer = offers_of(witness.truth, bidder).first;
  if (witness.lie && witness.lie->bids.size() == witness.truth.bids.size() &&
      witness.lie->bids != witness.truth.bids) {
    offer =
        static_cast<std::size_t>(std::ranges::mismatch(witness.truth.bids, witness.lie->bids).in1 -
                                 witness.truth.bids.begin());
    mark(witness.lie->bids[offer], "misreport");
  }
  mark(witness.truth.bids[offer], "truthful bid");
  std::ranges::reverse(marks);
  return utility_chart(bidder_name(*found.market, witness.truth, bidder), points_of(found.utility),
                       marks);
}

void add_charts(Document& page, const Counterexample& found) {
  const checker::Witness& witness = found.witness;
  if (!found.deviating_utility.empty()) {
    page.chart({.title = "The worker's total utility, truthful and lying",
                .x_label = "jobs",
                .y_label = "total utility",
                .series = {{"truthful", points_of(found.utility)},
                           {"lying", points_of(found.deviating_utility), Stroke::dashed}}});
  } else if (!found.history) {
    if (witness.focus && witness.focus->bidder && !found.utility.empty() && !witness.truth.run) {
      page.chart(chart_of(found, *witness.focus->bidder));
    }
    page.chart(picture_chart(found.market->picture(witness.truth)));
  }
}

}  // namespace

Chart picture_chart(const checker::Picture& picture) {
  Chart chart{.title = picture.title,
              .x_label = picture.x_label,
              .y_label = picture.y_label,
              .y_from_zero = true};
  for (const checker::Picture::Curve& curve : picture.curves) {
    chart.series.push_back(
        {curve.name, points_of(curve.points),
         curve.stroke == checker::Picture::Stroke::steps ? Stroke::steps : Stroke::dots});
  }
  for (const auto& [at, label] : picture.horizontals) {
    chart.horizontals.push_back({at, label});
  }
  for (const auto& [at, label] : picture.verticals) {
    chart.verticals.push_back({at, label});
  }
  return chart;
}

Tone tone_of(properties::Verdict verdict) {
  if (verdict == properties::Verdict::pass) {
    return Tone::good;
  }
  return verdict == properties::Verdict::violation ? Tone::bad : Tone::doubtful;
}

std::string sentence(std::string text) {
  if (!text.empty()) {
    text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  }
  return text + '.';
}

void show_counterexample(Document& document, const Counterexample& found, const std::string& size) {
  document.section("Counterexample to " + found.law);
  const std::string engine = found.subject == "fast" ? " by the fast engine" : "";
  document.line("", found.law + " is violated" + engine, Tone::bad, ": " + found.explanation + '.');
  document.indent(2);
  document.paragraph(terms_of(found));
  for (const WitnessTable& part :
       witness_tables(found, document.is_page() ? SIZE_MAX : terminal_rows)) {
    if (!part.caption.empty()) {
      document.line(part.caption);
    }
    document.table(part.table);
    if (part.left_out > 0) {
      document.line("and " +
                    counted(part.left_out, "more " + std::string(found.market->about().row)));
    }
  }
  document.paragraph(units_of(found));
  for (const std::string& note : found.notes) {
    document.paragraph(sentence(note));
  }
  if (!size.empty()) {
    document.paragraph(sentence(size));
  }
  add_charts(document, found);
  document.indent(0);
}

std::string describe(const properties::Failure& failure) {
  constexpr std::size_t longest = 1000;
  std::string text = failure.cause;
  if (!failure.request.empty()) {
    text += "\nThe request: " + failure.request.substr(0, longest) +
            (failure.request.size() > longest ? "... (whole in --format json)" : "");
  }
  if (const std::string_view tail = trimmed(failure.error_output); !tail.empty()) {
    (text += "\nThe end of its standard error:\n  ") += replaced(tail, "\n", "\n  ");
  }
  return text;
}

}  // namespace tducb::cli
