#include <chrono>
#include <csignal>

#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/own_auctions.hpp"
#include "commands/verify/plan_options.hpp"
#include "io/interrupt.hpp"
#include "render/terminal.hpp"
#include "text.hpp"
#include "verify/processes.hpp"
#include "verify/verify.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t max_processes = 512;
constexpr double least_part_to_search = 0.25;

/// How much of the plan is done, by its cases or by its time.
double part_done(const checker::Plan& plan, std::uint64_t cases,
                 std::chrono::duration<double> elapsed) {
  const double by_cases = plan.cases ? static_cast<double>(cases * plan.shard.count) /
                                           static_cast<double>(*plan.cases + 1)
                                     : 0;
  return std::min(1.0, std::max(by_cases, plan.seconds ? elapsed.count() / *plan.seconds : 0));
}

/// Each process has its own copy of the subjects. Shows progress on a terminal.
checker::Report run_search(const Campaign& campaign, const Arguments& arguments,
                           std::size_t processes) {
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, children would leave no status.
  const auto search = [&](const checker::Control& control) {
    return run_plan(Subjects(campaign.target, arguments).all(), campaign.plan, control);
  };
  Progress progress;
  const auto show = [&, started = std::chrono::steady_clock::now()](std::uint64_t cases) {
    if (progress.due()) {
      progress.show(counted(cases, "case"),
                    part_done(campaign.plan, cases, std::chrono::steady_clock::now() - started));
    }
  };
  try {
    return search_on_processes(processes, campaign.plan, search, {interrupted, show});
  } catch (const checker::ProcessFailure& failure) {
    throw Error(failure.what(), Exit::inconclusive);
  }
}

Exit run_verify(const Arguments& arguments) {
  const checker::Clock since_start;
  Campaign campaign;
  campaign.release = version();
  campaign.target = read_target(arguments);
  checker::Plan plan = read_plan(arguments);
  plan.payment_tolerance = campaign.target.payment_tolerance;
  OwnAuctions own;
  std::vector<Fingerprint> inputs;
  if (arguments.given("auctions")) {
    own = add_own_auctions(arguments, campaign.target.kind != Target::Kind::subject, plan);
    inputs.push_back(own.file);
    campaign.auctions_sha256 = own.file.sha256;
  }
  campaign.plan = completed(std::move(plan), Subjects(campaign.target, arguments).all());
  const std::uint64_t processes = arguments.whole("processes", 1, max_processes);
  prepare_out_folder(arguments);
  // The time that the file took counts, but the search keeps a part of the limit for itself.
  const std::optional<double> limit = campaign.plan.seconds;
  if (limit && arguments.given("auctions")) {
    campaign.plan.seconds = std::max(*limit - since_start.now(), least_part_to_search * *limit);
  }
  campaign.report = run_search(campaign, arguments, processes);
  campaign.plan.seconds = limit;
  campaign.report.input_warnings = std::move(own.warnings);
  return deliver(std::move(campaign), arguments, inputs);
}

}  // namespace

Command verify_command() {
  std::vector<OptionGroup> groups = plan_options();
  groups.insert(groups.begin(), target_options());
  groups.insert(groups.end(), {own_auction_options(), result_options()});
  return {"verify",
          "Generate auctions and misreports, and check the laws on a mechanism",
          {{"Check TD-UCB on both engines", "tducb verify"},
           {"See the paper's printed formula fail, and save the counterexample",
            "tducb verify --mechanism td-ucb-as-printed --out found"},
           {"Check your own program for a minute",
            "tducb verify --subject \"python3 auction.py\" --seconds 60 --report verdict.html"},
           {"Check an auction that sells one unit to each winner",
            "tducb verify --subject \"python3 auction.py\" --market sale --quantities unit"},
           {"Look for lies that pay across jobs", "tducb verify --horizon 20000"}},
          groups,
          run_verify};
}

}  // namespace tducb::cli
