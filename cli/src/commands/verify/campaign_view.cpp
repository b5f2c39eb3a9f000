#include "commands/verify/campaign_view.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "commands/verify/documents.hpp"
#include "commands/verify/witness_view.hpp"
#include "io/output_file.hpp"
#include "render/junit.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;
using properties::Law;
using properties::LawResult;
using properties::Report;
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
    Sink text;
    JsonWriter json(text);
    write_counterexample(json, *result.counterexample, campaign.target);
    json.end();
    const std::string stem = std::string(name(result.law)) +
                             (shard.count > 1 ? fmt::format("-shard{}", shard.number) : "");
    fs::path path = folder / (stem + ".json");
    for (int copy = 2; holds_other_contents(path, text.text()); ++copy) {
      path = folder / fmt::format("{}-{}.json", stem, copy);
    }
    write_file(path, text.text());
    campaign.files[result.law] = path;
  }
}

std::string scope_of(const Campaign& campaign) {
  const properties::Plan& plan = campaign.plan;
  std::string text = fmt::format("Checked {}: {}, seed {}", describe(campaign.target),
                                 counted(campaign.report.cases, "case"), plan.seed);
  text +=
      plan.shard.count > 1 ? fmt::format(", shard {}/{}", plan.shard.number, plan.shard.count) : "";
  text += plan.horizon ? ", horizon " + counted(*plan.horizon, "job") : "";
  return text + '.';
}

std::vector<std::string> remarks(const Campaign& campaign) {
  const Report& report = campaign.report;
  std::vector<std::string> lines;
  if (report.interrupted) {
    lines.emplace_back("The search was interrupted; the counts are of what it had checked.");
  }
  if (report.declined > 0) {
    lines.push_back("The subject declined " + counted(report.declined, "job") +
                    " that could not be covered, as it may.");
  }
  if (!campaign.plan.horizon && std::ranges::count(campaign.plan.laws, Law::dsic) > 0) {
    lines.emplace_back(
        campaign.target.kind == Target::Kind::mechanism
            ? "DSIC here is per job; --horizon 20000 looks for lies that pay across jobs."
            : "DSIC here is per job; --horizon covers built-in mechanisms across jobs.");
  }
  return lines;
}

Table law_table(const Report& report) {
  Table table({{"law"}, {"verdict"}, {"cases", Align::right}, {"result"}});
  for (const LawResult& result : report.laws) {
    const Verdict judged = verdict(result, report);
    table.add({std::string(name(result.law)), std::string(name(judged)), grouped(result.cases),
               result.counterexample ? fmt::format("found among {} checks", result.checks)
                                     : summary(result, report)},
              tone_of(judged));
  }
  return table;
}

void print_text(const Campaign& campaign) {
  const Report& report = campaign.report;
  print(scope_of(campaign) + "\n\n");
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
    if (!result.counterexample) {
      continue;
    }
    print_counterexample(standard_output(), *result.counterexample);
    if (const auto file = campaign.files.find(result.law); file != campaign.files.end()) {
      const Target& target = campaign.target;
      print(
          "  " +
          harmless("Check it again: tducb replay " + shell_quoted(file->second) +
                   (target.kind == Target::Kind::subject ? " --subject " + shell_quoted(target.name)
                                                         : "")) +
          '\n');
    }
  }
  print("\n");
  for (const std::string& remark : remarks(campaign)) {
    print(remark + '\n');
  }
  const Verdict judged = verdict(report);
  const bool unsaved = judged == Verdict::violation && campaign.files.empty();
  print("Verdict: " + coloured(name(judged), tone_of(judged)) +
        (unsaved ? ". --out DIR saves counterexamples for tducb replay.\n" : ".\n"));
}

void print_junit(const Campaign& campaign) {
  std::vector<JunitCase> cases;
  for (const LawResult& result : campaign.report.laws) {
    JunitCase entry{.name = std::string(name(result.law)),
                    .message = summary(result, campaign.report)};
    entry.details = scope_of(campaign) + '\n';
    if (result.counterexample) {
      Sink text;
      JsonWriter json(text);
      write_counterexample(json, *result.counterexample, campaign.target);
      json.end();
      entry.result = JunitResult::failure;
      entry.details += text.text();
    } else if (verdict(result, campaign.report) == Verdict::inconclusive) {
      entry.result = JunitResult::error;
      entry.details += campaign.report.failure ? describe(*campaign.report.failure) : "";
    }
    cases.push_back(std::move(entry));
  }
  write_junit(standard_output(), "tducb verify", cases);
}

Page opening(const Campaign& campaign) {
  const Report& report = campaign.report;
  std::string headline = "No violation found";
  std::string finding = "A search cannot prove that there is none.";
  const auto first = [&](Verdict wanted) {
    return std::ranges::find(report.laws, wanted,
                             [&](const LawResult& result) { return verdict(result, report); });
  };
  if (const auto broken = first(Verdict::violation); broken != report.laws.end()) {
    headline = fmt::format("Violation of {}", name(broken->law));
    finding = sentence(summary(*broken, report));
  } else if (const auto open = first(Verdict::inconclusive); open != report.laws.end()) {
    headline = "Inconclusive";
    finding = sentence(report.failure ? report.failure->cause : summary(*open, report));
  }
  return {"tducb verify", tone_of(verdict(report)), headline, finding + ' ' + scope_of(campaign)};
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
  if (report.failure) {
    page.section("The subject failed");
    page.code(describe(*report.failure));
  }
  std::vector<Fact> meanings;
  for (const LawResult& result : report.laws) {
    meanings.push_back({std::string(name(result.law)), std::string(statement(result.law))});
    if (result.counterexample) {
      add_counterexample(page, *result.counterexample);
    }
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

OptionGroup result_options() {
  return {"Results",
          {format_option({Format::junit}),
           report_option(),
           {.name = "out", .value = "DIR", .help = "Save each counterexample in this folder"}}};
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
  if (campaign.report.failure) {
    tell("error", describe(*campaign.report.failure));
  }
  const Format format = read_format(arguments);
  if (format == Format::json) {
    JsonWriter json(standard_output());
    write_campaign(json, campaign);
    json.end();
  } else if (format == Format::junit) {
    print_junit(campaign);
  } else {
    print_text(campaign);
  }
  return exit_status(verdict(campaign.report));
}

}  // namespace tducb::cli
