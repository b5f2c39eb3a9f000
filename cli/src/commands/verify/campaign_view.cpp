#include "commands/verify/campaign_view.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "commands/verify/documents.hpp"
#include "commands/verify/witness_view.hpp"
#include "io/output_file.hpp"
#include "laws/table.hpp"
#include "render/junit.hpp"
#include "render/page.hpp"
#include "results/proof.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;
using checker::LawResult;
using checker::Report;
using checker::ViolationKind;
using properties::Verdict;

bool holds_other_contents(const fs::path& path, const std::string& contents) {
  std::ifstream file(path, std::ios::binary);
  return fs::exists(path) && (!fs::is_regular_file(path) ||
                              std::string(std::istreambuf_iterator<char>(file), {}) != contents);
}

/// As LAW.json, or LAW-2.json and so on where that would replace another counterexample.
void save_counterexamples(Campaign& campaign, const fs::path& folder) {
  const properties::Shard& shard = campaign.plan.shard;
  for (const LawResult& result : campaign.report.laws) {
    if (!result.counterexample) {
      continue;
    }
    const std::string text = counterexample_file(*result.counterexample, campaign.target);
    const std::string stem =
        result.law + (shard.count > 1 ? fmt::format("-shard{}", shard.number) : "");
    fs::path path = folder / (stem + ".json");
    for (int copy = 2; holds_other_contents(path, text); ++copy) {
      path = folder / fmt::format("{}-{}.json", stem, copy);
    }
    write_file(path, text);
    campaign.files[result.law] = path;
  }
}

std::string scope_of(const Campaign& campaign) {
  const checker::Plan& plan = campaign.plan;
  const checker::About& about = campaign.report.market->about();
  std::string text = fmt::format("Checked {}{}: {}, seed {}", describe(campaign.target),
                                 about.option.empty() ? "" : ", " + about.where(),
                                 counted(campaign.report.cases, "case"), plan.seed);
  text +=
      plan.shard.count > 1 ? fmt::format(", shard {}/{}", plan.shard.number, plan.shard.count) : "";
  text += plan.horizon ? ", horizon " + counted(*plan.horizon, "job") : "";
  return text + '.';
}

/// Empty for a result of release 1.0.
std::string evidence_of(const Report& report) {
  return report.has_evidence ? "Evidence: " + describe_evidence(report) + '.' : "";
}

std::vector<std::string> remarks(const Campaign& campaign) {
  const Report& report = campaign.report;
  const checker::About& about = report.market->about();
  std::vector<std::string> lines = describe_scope(report);
  if (report.interrupted) {
    lines.emplace_back(
        "The search was interrupted; the counts are of the cases that it had finished.");
  }
  if (report.declined > 0) {
    lines.push_back(fmt::format("The subject declined {}{}.",
                                counted(report.declined, about.auction), about.declined));
  }
  if (about.horizons != nullptr && !campaign.plan.horizon &&
      std::ranges::count(campaign.plan.laws, "dsic") > 0) {
    lines.emplace_back(
        campaign.target.kind == Target::Kind::mechanism
            ? "DSIC here is per job; --horizon 20000 looks for lies that pay across jobs."
            : "DSIC here is per job; --market rounds looks for lies that pay across jobs.");
  }
  for (const checker::Warning& warning : warnings(report)) {
    lines.push_back("Warning: " + warning.message);
  }
  return lines;
}

std::string where_found(const checker::Counterexample& found) {
  return std::ranges::count(found.notes, checker::found_by_proof) > 0
             ? "found by the proof"
             : fmt::format("found in case {}", found.case_index + 1);
}

Table law_table(const Report& report) {
  Table table({{"law"}, {"verdict"}, {"cases", Align::right}, {"result"}});
  for (const LawResult& result : report.laws) {
    const Verdict judged = verdict(result, report);
    table.add(
        {result.law, std::string(name(judged)), grouped(result.cases),
         result.counterexample ? where_found(*result.counterexample) : summary(result, report)},
        tone_of(judged));
  }
  return table;
}

Table gain_table(const Report& report, std::size_t rows) {
  Table table({{"auction"}, {"bidder"}, {"could have gained", Align::right}, {"by bidding"}});
  for (const checker::Gain& gain :
       std::span(report.gains).first(std::min(rows, report.gains.size()))) {
    std::vector<std::string> bids;
    bids.reserve(gain.bids.size());
    for (const Rational& bid : gain.bids) {
      bids.push_back(reference::to_readable(bid, 15));
    }
    table.add({gain.auction, gain.bidder, reference::to_readable(gain.gain, 8), joined(bids)});
  }
  return table;
}

std::size_t gainers_in(const Report& report) {
  // A result of release 1.1 has no averages, but lists every gain.
  return std::max<std::size_t>(
      numerator(report.averages.gainers).convert_to<std::size_t>(),
      std::ranges::count_if(report.gains, [](const checker::Gain& gain) { return gain.gain > 0; }));
}

void show_gains(Document& document, const Report& report) {
  constexpr std::size_t terminal_gains = 20;
  const std::size_t gainers = gainers_in(report);
  document.section("Who could have gained");
  document.line("In the given auctions as they stand, " +
                (gainers == 0 ? "no bidder was found to gain"
                              : counted(gainers, "bidder") + " could have gained") +
                " by a lie.");
  const std::size_t rows =
      document.is_page() ? report.gains.size() : std::min(terminal_gains, gainers);
  document.indent(2);
  if (rows > 0) {
    document.table(gain_table(report, rows));
  }
  if (rows < gainers) {
    document.line(gainers > checker::most_gains ? "--format json and --report list the largest " +
                                                      grouped(checker::most_gains) + '.'
                                                : "--format json and --report list them all.");
  }
  document.indent(0);
}

void show_kinds(Document& document, const Report& report) {
  if (report.kinds.empty()) {
    return;
  }
  document.section("Kinds of auction");
  Table table({{"kind"}, {"cases", Align::right}});
  std::vector<std::string> entries;
  for (const auto& [kind, count] : report.kinds) {
    table.add({kind, grouped(count)});
    // Its spaces are held, so that a line never breaks inside an entry.
    entries.push_back(replaced(harmless(kind) + " (" + grouped(count) + ')', " ", "_"));
  }
  if (document.is_page()) {
    document.table(table);
  } else {
    document.code(
        trimmed(replaced(wrapped("Kinds of auction: " + joined(entries) + '.'), "_", " ")));
  }
}

void show_violation(Document& document, const Campaign& campaign, const LawResult& result) {
  show_counterexample(document, *result.counterexample, describe_size(result, campaign.report));
  const auto file = campaign.files.find(result.law);
  const Target& target = campaign.target;
  if (file == campaign.files.end()) {
    return;
  }
  std::string command = "Check it again: tducb replay " + shell_quoted(file->second);
  command += target.kind == Target::Kind::subject ? " --subject " + shell_quoted(target.name) : "";
  command +=
      result.counterexample->compares_programs ? " --against " + shell_quoted(target.against) : "";
  document.indent(2);
  document.line(target.is_label ? "Saved as " + file->second : command);
  document.indent(0);
}

/// A page puts its long table of kinds at its end, and a terminal has them only on request.
enum class Kinds { here, not_here };

/// All that was found, and what limits it.
void show_findings(Document& document, const Campaign& campaign, Kinds kinds) {
  constexpr std::size_t terminal_line = 1000;
  const Report& report = campaign.report;
  document.section("Laws");
  document.table(law_table(report));
  if (kinds == Kinds::here) {
    show_kinds(document, report);
  }
  for (const LawResult& result : report.laws) {
    if (result.counterexample) {
      show_violation(document, campaign, result);
    }
  }
  if (report.ranks && std::ranges::count(campaign.plan.laws, "dsic") > 0) {
    show_gains(document, report);
  }
  if (report.failure && document.is_page()) {  // A terminal has it on standard error.
    document.section("The subject failed");
    document.code(describe(*report.failure));
  }
  for (const checker::Lapses* lapses : {&report.skips, &report.errors}) {
    if (lapses->example && (lapses == &report.skips || !report.failure)) {
      document.section(lapses == &report.skips ? "A request that was skipped"
                                               : "A request that failed");
      document.code(describe({"Left out: " + lapses->example->cause, lapses->example->request}));
    }
  }
  if (report.memory) {
    document.section("The subject remembers");
    std::vector<std::string> lines;
    for (const std::string text = describe(*report.memory);
         const std::string_view line : split(text, '\n')) {
      lines.emplace_back(line.substr(0, document.is_page() ? line.size() : terminal_line));
    }
    document.code(joined(lines, "\n"));
  }
  document.section("What was searched");
  for (const std::string& remark : remarks(campaign)) {
    // The two lists take a line each, so that they do not outweigh what was found.
    remark.starts_with("Searched: ") || remark.starts_with("Not checked: ")
        ? document.line(remark)
        : document.paragraph(remark);
  }
  if (report.proof) {
    document.section("The proof");
    document.line(describe(*report.proof));
  }
}

void print_text(const Campaign& campaign, Kinds kinds) {
  const Report& report = campaign.report;
  TerminalText text(standard_output());
  text.line("Found: ", describe_findings(report), tone_of(verdict(report)), "");
  if (const std::string next = next_step(report); !next.empty()) {
    text.line("Next: " + next);
  }
  text.gap();
  text.line(scope_of(campaign));
  if (report.has_evidence) {
    text.line(evidence_of(report));
  }
  show_findings(text, campaign, kinds);
  const Verdict judged = verdict(report);
  const bool could_be_saved = judged == Verdict::violation &&
                              violation_kind(report) == ViolationKind::plain &&
                              campaign.files.empty() && !campaign.target.is_label;
  text.line("Verdict: ", name(judged), tone_of(judged),
            headline(report).substr(name(judged).size()) +
                (could_be_saved ? " --out DIR saves counterexamples for tducb replay." : ""));
}

void print_junit(const Campaign& campaign) {
  const Report& report = campaign.report;
  std::vector<JunitCase> cases;
  for (const LawResult& result : report.laws) {
    JunitCase entry{.name = result.law, .message = summary(result, report)};
    entry.details =
        (report.has_evidence ? evidence_of(report) + '\n' : "") + scope_of(campaign) + '\n';
    entry.details += report.remedy ? report.remedy->advice + '\n' : "";
    entry.details += "Verdict: " + headline(report) + '\n' + joined(remarks(campaign), "\n") + '\n';
    if (result.counterexample) {
      entry.result = JunitResult::failure;
      entry.details += describe_size(result, report) + '\n' +
                       counterexample_file(*result.counterexample, campaign.target);
    } else if (verdict(result, report) == Verdict::inconclusive) {
      entry.result = JunitResult::error;
      entry.details += report.failure  ? describe(*report.failure)
                       : report.memory ? describe(*report.memory)
                                       : "";
    }
    cases.push_back(std::move(entry));
  }
  if (const std::optional<checker::Proof>& proof = report.proof) {
    JunitCase& entry = cases.emplace_back(JunitCase{.name = "proof", .message = describe(*proof)});
    if (proof->status != checker::Proof::Status::proved) {
      entry.result = proof->status == checker::Proof::Status::refuted ? JunitResult::failure
                                                                      : JunitResult::error;
    }
  }
  write_junit(standard_output(), "tducb verify", cases);
}

Page opening(const Campaign& campaign) {
  const Report& report = campaign.report;
  std::string title = report.chance ? "No violation found, in expectation" : "No violation found";
  std::string finding = "A search cannot prove that there is none.";
  const auto first = [&](Verdict wanted) {
    return std::ranges::find(report.laws, wanted,
                             [&](const LawResult& result) { return verdict(result, report); });
  };
  if (const auto broken = first(Verdict::violation); broken != report.laws.end()) {
    const ViolationKind kind = violation_kind(report);
    title =
        kind == ViolationKind::only_differs ? "Differs from TD-UCB" : "Violation of " + broken->law;
    finding = (kind == ViolationKind::plain && caveat(report).empty()
                   ? ""
                   : "Verdict: " + bare_headline(report) + ' ') +
              sentence(summary(*broken, report));
  } else if (const auto open = first(Verdict::inconclusive); open != report.laws.end()) {
    title = "Inconclusive";
    finding = sentence(report.failure ? report.failure->cause : summary(*open, report));
  } else if (report.proof) {
    title = verdict(report) == Verdict::pass ? "Proved for small auctions" : "Inconclusive";
    finding = describe(*report.proof);
  }
  return {"tducb verify", tone_of(verdict(report)), title,
          finding + describe_fit(report) + ' ' + evidence_of(report) + ' ' + scope_of(campaign)};
}

std::string page_of(const Campaign& campaign, const Arguments& arguments,
                    std::span<const Fingerprint> inputs) {
  const Report& report = campaign.report;
  Page page = opening(campaign);
  if (report.remedy) {
    page.section("What to do next");
    page.paragraph(report.remedy->advice);
  }
  show_findings(page, campaign, Kinds::not_here);
  std::vector<Fact> meanings;
  meanings.reserve(report.laws.size());
  for (const LawResult& result : report.laws) {
    const checker::Law& law = *checker::law_named(result.law);
    const bool has_indices =
        !law.statement_with_indices.empty() && !report.market->about().has_runs;
    meanings.push_back(
        {result.law, std::string(has_indices ? law.statement_with_indices : law.statement)});
  }
  page.section("What the laws say");
  page.facts(meanings);
  show_kinds(page, report);
  page.reproduce(arguments, inputs,
                 {{"Seed", std::to_string(campaign.plan.seed)}, {"Cases", grouped(report.cases)}});
  return page.html();
}

}  // namespace

Option json_file_option() {
  return {.name = "json",
          .value = "FILE",
          .help = "Also save the result as JSON",
          .file = FileRole::output};
}

OptionGroup result_options() {
  return {"Results",
          {format_option({Format::junit}),
           report_option(),
           json_file_option(),
           {.name = "out",
            .value = "DIR",
            .help = "Save each counterexample, and a proof's questions, in this folder"},
           {.name = "verbose", .help = "Also count the kinds of auction that were searched"},
           {.name = "strict", .help = "Exit 1 if a pass comes with a warning"}}};
}

void prepare_out_folder(const Arguments& arguments) {
  if (const std::optional<std::string> folder = arguments.optional_text("out")) {
    std::error_code error;
    fs::create_directories(*folder, error);
    if (error) {
      arguments.refuse("out",
                       "cannot make the folder " + in_quotes(*folder) + ": " + error.message());
    }
    require_writable(fs::path(*folder) / "dsic.json");
  }
}

Exit deliver(Campaign campaign, const Arguments& arguments, std::span<const Fingerprint> inputs) {
  if (const std::optional<std::string> folder = arguments.optional_text("out")) {
    save_counterexamples(campaign, *folder);
  }
  if (const std::optional<std::string> path = arguments.optional_text("report")) {
    write_file(*path, page_of(campaign, arguments, inputs));
  }
  if (const std::optional<std::string> path = arguments.optional_text("json")) {
    write_file(*path, campaign_file(campaign));
  }
  if (campaign.report.failure) {
    tell("error", describe(*campaign.report.failure));
  }
  const Format format = read_format(arguments);
  if (format == Format::json) {
    print(campaign_file(campaign));
  } else if (format == Format::junit) {
    print_junit(campaign);
  } else {
    print_text(campaign, arguments.flag("verbose") ? Kinds::here : Kinds::not_here);
  }
  const Exit status = exit_status(verdict(campaign.report));
  return status == Exit::holds && arguments.flag("strict") && !warnings(campaign.report).empty()
             ? Exit::violation
             : status;
}

}  // namespace tducb::cli
