#include <fmt/core.h>

#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/documents.hpp"
#include "text.hpp"
#include "verify/shards.hpp"

namespace tducb::cli {
namespace {

/// The first thing that sets two campaigns apart, their shard numbers aside; empty if nothing does.
std::string_view difference(const Campaign& a, const Campaign& b) {
  if (a.release != b.release) {
    return "release of tducb";
  }
  if (a.target.name == b.target.name && a.target.explore_first != b.target.explore_first) {
    return "--explore-first";
  }
  if (a.target != b.target) {
    return "mechanism, subject, engine or tolerance";
  }
  return a.auctions_sha256 != b.auctions_sha256 ? "file of auctions" : difference(a.plan, b.plan);
}

void require_complete(const Campaign& shard, const Node& document) {
  const std::optional<std::uint64_t> due = cases_due(shard.plan, shard.report);
  if (due && shard.report.cases != *due) {
    document["cases"].refuse(fmt::format("shard {}/{} should have {}", shard.plan.shard.number,
                                         shard.plan.shard.count, counted(*due, "case")));
  }
}

void require_all(const std::map<std::uint64_t, std::string>& shards, std::uint64_t count) {
  constexpr std::size_t most_listed = 10;
  std::vector<std::string> missing;
  for (std::uint64_t number = 1; number <= count && missing.size() < most_listed; ++number) {
    if (!shards.contains(number)) {
      missing.push_back(fmt::format("{}/{}", number, count));
    }
  }
  if (!missing.empty()) {
    throw Error(fmt::format("{} missing: {}{}", counted(count - shards.size(), "shard"),
                            joined(missing), count - shards.size() > most_listed ? ", ..." : ""));
  }
}

Exit run_merge(const Arguments& arguments) {
  std::optional<Campaign> whole;
  std::map<std::uint64_t, std::string> shards;
  std::vector<Fingerprint> inputs;
  for (const std::string& path : arguments.texts("files")) {
    Input input(path);
    const JsonFile file = read_json_file(input);
    const Campaign shard = read_campaign(file.document());
    inputs.push_back(input.fingerprint());
    if (const std::string_view aspect = whole ? difference(*whole, shard) : ""; !aspect.empty()) {
      throw Error(fmt::format("{}: not of the same campaign as {}: they differ in the {}",
                              input.name(), inputs.front().name, aspect));
    }
    const properties::Shard& part = shard.plan.shard;
    if (const auto [first, is_new] = shards.emplace(part.number, input.name()); !is_new) {
      throw Error(fmt::format("{}: shard {}/{} is repeated; {} has it too", input.name(),
                              part.number, part.count, first->second));
    }
    require_complete(shard, file.root());
    if (whole) {
      merge_into(whole->report, shard.report);
    } else {
      whole = shard;
    }
  }
  require_all(shards, whole.value().plan.shard.count);
  whole->plan.shard = {};
  whole->report.is_shard = false;
  rank_gains(whole->report);
  prepare_out_folder(arguments);
  return deliver(*std::move(whole), arguments, inputs);
}

}  // namespace

Command merge_command() {
  const Option files{.name = "files",
                     .value = "FILES",
                     .help = "The result of each shard, from tducb verify --format json",
                     .file = FileRole::input,
                     .positional = true,
                     .required = true,
                     .repeatable = true};
  return {"merge",
          "Join the results of shards into one verdict",
          {{"Run one half of a campaign; then the other, with 2/2",
            "tducb verify --cases 100000 --shard 1/2 --format json > shard-1.json"},
           {"Join them", "tducb merge shard-*.json --report verdict.html"}},
          {{"Input", {files}}, result_options()},
          run_merge};
}

}  // namespace tducb::cli
