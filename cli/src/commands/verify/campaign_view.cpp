#include "commands/verify/campaign_view.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "commands/verify/documents.hpp"
#include "commands/verify/witness_view.hpp"
#include "io/output_file.hpp"
#include "laws/table.hpp"
#include "render/junit.hpp"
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

Table law_table(const Report& report) {
  Table table({{"law"}, {"verdict"}, {"cases", Align::right}, {"result"}});
  for (const LawResult& result : report.laws) {
    const Verdict judged = verdict(result, report);
    table.add({result.law, std::string(name(judged)), grouped(result.cases),
               result.counterexample
                   ? fmt::format("found in case {}", result.counterexample->case_index + 1)
                   : summary(result, report)},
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
  return static_cast<std::size_t>(
      std::ranges::count_if(report.gains, [](const checker::Gain& gain) { return gain.gain > 0; }));
}

std::string describe_gains(const Report& report) {
  return gainers_in(report) == 0
             ? "In the given auctions as they stand, no bidder was found to gain by a lie."
             : "In the given auctions as they stand, " + counted(gainers_in(report), "bidder") +
                   " could have gained by a lie.";
}

void print_violation(const Campaign& campaign, const LawResult& result) {
  print_counterexample(standard_output(), *result.counterexample);
  if (const std::string size = describe_size(result, campaign.report); !size.empty()) {
    print(wrapped(sentence(size), "  "));
  }
  const auto file = campaign.files.find(result.law);
  const Target& target = campaign.target;
  if (file == campaign.files.end()) {
    return;
  }
  std::string command = "Check it again: tducb replay " + shell_quoted(file->second);
  command += target.kind == Target::Kind::subject ? " --subject " + shell_quoted(target.name) : "";
  command +=
      result.counterexample->compares_programs ? " --against " + shell_quoted(target.against) : "";
  print("  " + harmless(target.is_label ? "Saved as " + file->second : command) + '\n');
}

void print_text(const Campaign& campaign) {
  const Report& report = campaign.report;
  print(scope_of(campaign) + '\n' + (report.has_evidence ? evidence_of(report) + '\n' : "") + '\n');
  law_table(report).write(standard_output());
  if (!report.kinds.empty()) {
    std::vector<std::string> kinds;
    kinds.reserve(report.kinds.size());
    for (const auto& [kind, count] : report.kinds) {
      // Its spaces are held, so that a line never breaks inside an entry.
      kinds.push_back(replaced(harmless(kind) + " (" + grouped(count) + ')', " ", "_"));
    }
    print('\n' + replaced(wrapped("Kinds of auction: " + joined(kinds) + '.'), "_", " "));
  }
  for (const LawResult& result : report.laws) {
    if (result.counterexample) {
      print_violation(campaign, result);
    }
  }
  if (report.ranks && std::ranges::count(campaign.plan.laws, "dsic") > 0) {
    constexpr std::size_t most = 20;
    print('\n' + describe_gains(report) + '\n');
    if (gainers_in(report) > 0) {
      gain_table(report, std::min(most, gainers_in(report))).write(standard_output(), "  ");
      print(gainers_in(report) > most ? "  --format json and --report list them all.\n" : "");
    }
  }
  if (report.memory) {
    print("\n");
    for (const std::string text = describe(*report.memory);
         const std::string_view line : split(text, '\n')) {
      print(harmless(line.substr(0, 1000)) + '\n');
    }
  }
  print("\n");
  for (const std::string& remark : remarks(campaign)) {
    print(wrapped(harmless(remark)));
  }
  const Verdict judged = verdict(report);
  const std::string rest = headline(report).substr(name(judged).size());
  const bool unsaved =
      judged == Verdict::violation && campaign.files.empty() && !campaign.target.is_label;
  print("Verdict: " + coloured(name(judged), tone_of(judged)) + harmless(rest) +
        (unsaved && violation_kind(report) == ViolationKind::plain
             ? " --out DIR saves counterexamples for tducb replay.\n"
             : "\n"));
}

void print_junit(const Campaign& campaign) {
  const Report& report = campaign.report;
  std::vector<JunitCase> cases;
  for (const LawResult& result : report.laws) {
    JunitCase entry{.name = result.law, .message = summary(result, report)};
    entry.details =
        (report.has_evidence ? evidence_of(report) + '\n' : "") + scope_of(campaign) + '\n';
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
    finding = (kind == ViolationKind::plain ? "" : "Verdict: " + headline(report) + ' ') +
              sentence(summary(*broken, report));
  } else if (const auto open = first(Verdict::inconclusive); open != report.laws.end()) {
    title = "Inconclusive";
    finding = sentence(report.failure ? report.failure->cause : summary(*open, report));
  }
  return {"tducb verify", tone_of(verdict(report)), title,
          finding + ' ' + evidence_of(report) + ' ' + scope_of(campaign)};
}

std::string page_of(const Campaign& campaign, const Arguments& arguments,
                    std::span<const Fingerprint> inputs) {
  const Report& report = campaign.report;
  Page page = opening(campaign);
  page.section("Laws");
  page.table(law_table(report));
  for (const std::string& remark : remarks(campaign)) {
    page.paragraph(remark);
  }
  if (report.failure || report.memory) {
    page.section(report.failure ? "The subject failed" : "The subject remembers");
    page.code(report.failure ? describe(*report.failure) : describe(*report.memory));
  }
  std::vector<Fact> meanings;
  for (const LawResult& result : report.laws) {
    meanings.push_back({result.law, std::string(checker::law_named(result.law)->statement)});
    if (result.counterexample) {
      add_counterexample(page, *result.counterexample, describe_size(result, report));
    }
  }
  if (!report.gains.empty()) {
    page.section("Who could have gained");
    page.paragraph(describe_gains(report));
    page.table(gain_table(report, SIZE_MAX));
  }
  page.section("What the laws say");
  page.facts(meanings);
  if (!report.kinds.empty()) {
    page.section("Kinds of auction");
    Table kinds({{"kind"}, {"cases", Align::right}});
    for (const auto& [kind, count] : report.kinds) {
      kinds.add({kind, grouped(count)});
    }
    page.table(kinds);
  }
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
           {.name = "out", .value = "DIR", .help = "Save each counterexample in this folder"},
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
    print_text(campaign);
  }
  const Exit status = exit_status(verdict(campaign.report));
  return status == Exit::holds && arguments.flag("strict") && !warnings(campaign.report).empty()
             ? Exit::violation
             : status;
}

}  // namespace tducb::cli
