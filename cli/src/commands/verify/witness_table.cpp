#include "commands/verify/witness_table.hpp"

#include <algorithm>
#include <functional>

#include "laws/table.hpp"
#include "search/interfaces/naming.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::Answer;
using checker::Question;
using checker::Side;

struct Cells {
  std::string heading;
  std::function<std::string(std::size_t row)> at;
  Align align = Align::right;
};

using CellColumns = std::vector<Cells>;

Cells numbers_under(std::string heading, const std::vector<Rational>& values, int digits = 17) {
  return {std::move(heading), [&values, digits](std::size_t row) {
            return row < values.size() ? reference::to_readable(values[row], digits) : "";
          }};
}

void add_outcome(CellColumns& columns, const std::optional<Answer>& answer,
                 const std::string& where, int digits) {
  if (answer) {
    columns.push_back(numbers_under("share" + where + (answer->refusal ? " (declined)" : ""),
                                    answer->allocation, digits));
    columns.push_back(numbers_under("payment" + where, answer->payments, digits));
  }
}

Cells entries_under(std::string heading, const checker::Field& field, const Question& question) {
  return {std::move(heading), [&](std::size_t row) { return entry_text(field, question, row); }};
}

template <class Value>
std::string cycle_text(const std::vector<Value>& cycle) {
  constexpr std::size_t most = 6;
  std::vector<std::string> parts;
  for (std::size_t place = 0; place < std::min(cycle.size(), most); ++place) {
    const std::optional<Rational>& value = cycle[place];
    parts.push_back(value ? shown(*value) : "none");
  }
  return joined(parts) + (cycle.size() > most ? ", ..." : "");
}

Table table_of(const CellColumns& columns, std::size_t count, std::size_t rows,
               const std::function<bool(std::size_t)>& is_involved) {
  std::vector<Heading> headings;
  headings.reserve(columns.size());
  for (const Cells& column : columns) {
    headings.push_back({column.heading, column.align});
  }
  Table table(headings);
  for (std::size_t row = 0; row < count; ++row) {
    if (row < rows || is_involved(row)) {
      std::vector<std::string> cells;
      cells.reserve(columns.size());
      for (const Cells& column : columns) {
        cells.push_back(column.at(row));
      }
      table.add(cells, is_involved(row) ? Tone::bad : Tone::plain);
    }
  }
  return table;
}

Table history_table(const Question& history) {
  const std::vector<checker::Script>& workers = history.scripts;
  return table_of(
      {{"worker", [](std::size_t row) { return std::to_string(row + 1); }},
       {"cost", [&](std::size_t row) { return cycle_text(costs_of(history, row)); }, Align::left},
       {"time for a whole job",
        [&](std::size_t row) { return cycle_text(workers[row].tasks->completion_times); },
        Align::left},
       {"first error",
        [&](std::size_t row) { return cycle_text(workers[row].tasks->failure_times); },
        Align::left}},
      workers.size(), SIZE_MAX, [&](std::size_t row) { return liar_in(history) == row; });
}

/// `names` is empty for the truth. For a lie it says who each bidder truly is.
CellColumns offer_columns(const checker::Market& market, const Question& question,
                          std::span<const std::size_t> names) {
  const checker::About& about = market.about();
  const bool buys = about.side == Side::buy;
  CellColumns columns{{std::string(!question.sides.empty() ? "bidder"
                                   : buys                  ? about.buyer
                                                           : about.seller),
                       [&question, names](std::size_t row) {
                         const std::size_t bidder = owner_of(question, row);
                         const std::size_t truly = names.empty() ? bidder : names[bidder];
                         const bool is_again =
                             std::ranges::count(names.first(names.empty() ? 0 : bidder), truly) > 0;
                         return (question.labels.empty() ? std::to_string(truly + 1)
                                                         : question.labels[row]) +
                                (is_again ? " again" : "");
                       }}};
  columns.push_back(numbers_under(!names.empty()            ? "bid"
                                  : !question.sides.empty() ? "true price"
                                  : buys                    ? "value"
                                                            : "cost",
                                  question.bids));
  if (about.takes("capacities")) {
    columns.push_back(numbers_under("capacity", question.capacities));
  }
  for (const checker::Field& field : *question.fields) {
    if (field.is_per_offer() && field.size_in(question) > 0) {
      // A price cannot be read without its side, so that comes first.
      columns.insert(field.holds<checker::SideList>() ? columns.begin() + 1 : columns.end(),
                     entries_under(std::string(field.heading), field, question));
    }
  }
  return columns;
}

/// How each worker's tasks turn out, as far as the subject cares.
void add_scripts(CellColumns& columns, const Question& run, std::span<const std::string> unused) {
  const auto add = [&](std::string_view part, Cells cells) {
    if (run.run && std::ranges::count(unused, part) == 0) {
      columns.push_back(std::move(cells));
    }
  };
  if (std::ranges::any_of(run.scripts, [](const auto& script) { return !script.costs.empty(); })) {
    add("costs", {"job by job", [&](std::size_t row) { return cycle_text(costs_of(run, row)); },
                  Align::left});
    add("costs", {"first sits out", [&](std::size_t row) {
                    const auto& costs = run.scripts[row].costs;
                    const auto gap = std::ranges::find(costs, std::optional<Rational>());
                    return gap == costs.end() ? "never"
                                              : "job " + std::to_string(gap - costs.begin() + 1);
                  }});
  }
  if (std::ranges::any_of(run.scripts,
                          [](const auto& script) { return script.present.first > 1; })) {
    add("joins", {"from job",
                  [&](std::size_t row) { return std::to_string(run.scripts[row].present.first); }});
  }
  add("times", {"mean time", [&](std::size_t row) { return shown(run.scripts[row].mjct); }});
  add("failures", {"mttf", [&](std::size_t row) { return shown(run.scripts[row].mttf); }});
  add("rewards",
      {"rewards", [&](std::size_t row) {
         const std::vector<bool>& rewards = run.scripts[row].tasks->rewards;
         return cycle_text(std::vector<Rational>(
             rewards.begin(), rewards.begin() + std::min<std::ptrdiff_t>(std::ssize(rewards), 7)));
       }});
}

WitnessTable stretch_table(const checker::Counterexample& found) {
  const std::vector<checker::Stretch>& all = found.stretches;
  const auto figures = [&](std::string heading, Rational checker::Stretch::*figure) {
    return Cells{std::move(heading), [&all, figure](std::size_t row) {
                   return reference::to_readable(all[row].*figure, 7);
                 }};
  };
  CellColumns columns{
      {"jobs",
       [&](std::size_t row) -> std::string {
         const std::optional<checker::Jobs>& jobs = all[row].jobs;
         return !jobs ? "the rest"
                      : std::to_string(jobs->first) +
                            (jobs->last > jobs->first ? " to " + std::to_string(jobs->last) : "");
       },
       Align::left},
      figures("share", &checker::Stretch::share),
      figures("payment", &checker::Stretch::payment)};
  const bool has_lie = checker::law_named(found.law)->is_lie != nullptr;
  if (has_lie) {
    columns.push_back(figures("share on the lie", &checker::Stretch::lying_share));
    columns.push_back(figures("payment on the lie", &checker::Stretch::lying_payment));
  }
  columns.push_back(figures(has_lie ? "gain" : "utility", &checker::Stretch::gain));
  return {"The jobs that matter to it:",
          table_of(columns, all.size(), SIZE_MAX, [](std::size_t) { return false; })};
}

/// The sentence gives one false price. Anything more gets a column.
void add_lie(CellColumns& columns, const Question& truth, const Question& lie) {
  std::size_t changed = 0;
  for (std::size_t offer = 0; offer < truth.bids.size(); ++offer) {
    changed += truth.bids[offer] != lie.bids[offer] ? 1 : 0;
  }
  if (changed > 1 || (changed == 1 && !truth.owners.empty())) {
    columns.push_back(numbers_under("bid in the lie", lie.bids));
  }
  if (truth.capacities != lie.capacities) {
    columns.push_back(numbers_under("capacity in the lie", lie.capacities));
  }
  for (const checker::Field& field : *truth.fields) {
    const auto is_false = [&](std::size_t offer) {
      return !field.is_same(truth, offer, lie, offer);
    };
    if (field.is_per_offer() &&
        std::ranges::any_of(checker::Offers{0, truth.bids.size()}.places(), is_false)) {
      columns.push_back(entries_under(std::string(field.heading) + " in the lie", field, lie));
    }
  }
}

std::vector<WitnessTable> offer_tables(const checker::Counterexample& found, std::size_t rows) {
  if (found.history) {
    return {{"", history_table(*found.history)}};
  }
  const checker::Witness& witness = found.witness;
  const checker::Market& market = *found.market;
  const int digits = witness.truth.run ? 7 : 17;
  // Where two programs differ, the reader needs to see who won instead.
  std::vector<std::size_t> differing;
  if (!witness.lie && found.answer && found.other_answer) {
    const std::size_t known =
        std::min(found.answer->allocation.size(), found.other_answer->allocation.size());
    for (std::size_t row = 0; row < known && differing.size() < 4; ++row) {
      if (found.answer->allocation[row] != found.other_answer->allocation[row]) {
        differing.push_back(row);
      }
    }
  }
  const auto part = [&](std::string caption, const CellColumns& columns, const Question& question,
                        std::span<const std::size_t> names) {
    Table table = table_of(columns, question.bids.size(), rows, [&](std::size_t row) {
      const std::size_t bidder =
          names.empty() ? owner_of(question, row) : names[owner_of(question, row)];
      return witness.lies(bidder) || (witness.focus && witness.focus->bidder == bidder) ||
             std::ranges::count(differing, row) > 0;
    });
    const std::size_t left_out = question.bids.size() - table.rows();
    return WitnessTable{std::move(caption), std::move(table), left_out};
  };
  CellColumns columns = offer_columns(market, witness.truth, {});
  add_scripts(columns, witness.truth, found.unused);
  add_outcome(columns, found.answer, "", digits);
  if (!witness.lie) {
    add_outcome(columns, found.other_answer, " in the other", digits);
  } else if (witness.lie->owners == witness.truth.owners &&
             witness.names == checker::Offers{0, bidder_count(witness.truth)}.places()) {
    add_lie(columns, witness.truth, *witness.lie);
    add_outcome(columns, found.other_answer, " on the lie", digits);
  } else {
    CellColumns lying = offer_columns(market, *witness.lie, witness.names);
    add_scripts(lying, *witness.lie, found.unused);
    add_outcome(lying, found.other_answer, "", digits);
    return {part("", columns, witness.truth, {}),
            part(witness.liars.empty() ? "In the other order:" : "On the lie:", lying, *witness.lie,
                 witness.names)};
  }
  return {part("", columns, witness.truth, {})};
}

}  // namespace

std::vector<WitnessTable> witness_tables(const checker::Counterexample& found, std::size_t rows) {
  std::vector<WitnessTable> tables = offer_tables(found, rows);
  if (!found.stretches.empty()) {
    tables.push_back(stretch_table(found));
  }
  return tables;
}

}  // namespace tducb::cli
