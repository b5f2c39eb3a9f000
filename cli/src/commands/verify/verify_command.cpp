#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/own_auctions.hpp"
#include "commands/verify/plan_options.hpp"
#include "commands/verify/runner.hpp"
#include "verify/verify.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t max_processes = 512;

Exit run_verify(const Arguments& arguments) {
  Campaign campaign;
  campaign.release = version();
  campaign.target = read_target(arguments);
  checker::Plan plan = read_plan(arguments);
  plan.payment_tolerance = campaign.target.payment_tolerance;
  OwnAuctions own;
  std::vector<Fingerprint> inputs;
  if (arguments.given("auctions")) {
    own = read_own_auctions(arguments, plan);
    inputs.push_back(own.file);
    campaign.auctions_sha256 = own.file.sha256;
    plan.cases = plan.cases ? std::optional(*plan.cases + own.auctions.size()) : std::nullopt;
    plan.auctions = std::move(own.auctions);
  }
  campaign.plan = completed(std::move(plan), Subjects(campaign.target, arguments).all());
  const std::uint64_t processes = arguments.whole("processes", 1, max_processes);
  prepare_out_folder(arguments);
  campaign.report = run_search(campaign, arguments, processes);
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
