#include <csignal>
#include <filesystem>

#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/own_auctions.hpp"
#include "commands/verify/plan_options.hpp"
#include "commands/verify/search_progress.hpp"
#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "verify/processes.hpp"
#include "verify/proving.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t max_processes = 512;
constexpr double least_part_to_search = 0.25;

/// Each process has its own copy of the subjects.
checker::Report run_search(const Target& target, const Arguments& arguments,
                           const checker::Plan& plan, const checker::Manner& manner,
                           SearchProgress& progress) {
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, children would leave no status.
  const auto search = [&](const checker::Control& control) {
    return run_plan(Subjects(target, arguments).all(), plan, control, checker::steady_seconds,
                    manner);
  };
  try {
    return search_on_processes(arguments.whole("processes", 1, max_processes), plan, search,
                               {interrupted, [&](std::uint64_t cases) { progress.show(cases); },
                                [&](const std::string& sentence) { progress.found(sentence); }});
  } catch (const checker::ProcessFailure& failure) {
    throw Error(failure.what(), Exit::inconclusive);
  }
}

/// Writes the solver's questions for --out as they come, since they can be too many to hold.
checker::symbolic::Transcript transcript_in(const Arguments& arguments,
                                            std::optional<OutputFile>& file) {
  const std::optional<std::string> folder = arguments.optional_text("out");
  if (!folder) {
    return {};
  }
  return [&file, path = std::filesystem::path(*folder) / "proof.smt2"](std::string_view text) {
    (file ? *file : file.emplace(path.string())).sink().write(text);
  };
}

/// Fills in the campaign's plan and report.
void search_into(Campaign& campaign, const checker::Plan& plan, const Arguments& arguments) {
  const Subjects subjects(campaign.target, arguments);
  campaign.plan = completed(plan, subjects.all());
  prepare_out_folder(arguments);
  SearchProgress progress(arguments);
  const auto search = [&](const checker::Plan& complete, const checker::Manner& manner,
                          std::span<const std::string> remedy) {
    progress.begin(complete, remedy);
    return run_search(campaign.target, arguments, complete, manner, progress);
  };
  const auto stop = [&] {
    progress.show_trials();
    return interrupted();
  };
  std::optional<OutputFile> questions;
  checker::Aimed aimed =
      search_and_prove(plan, {subjects.all(), search, given_options(arguments, plan), stop},
                       {std::bind_front(&SearchProgress::show_proof, &progress),
                        transcript_in(arguments, questions)});
  // Those of a proof that did not finish would all be unsat too, and pass for a whole one.
  if (const auto& proof = aimed.report.proof;
      questions && proof && proof->status == checker::Proof::Status::proved) {
    questions->commit();
  }
  campaign.plan = std::move(aimed.plan);
  campaign.report = std::move(aimed.report);
  // A counterexample is saved with the tolerances that it was judged by.
  campaign.target.tolerance =
      campaign.plan.tolerance ? campaign.plan.tolerance : campaign.target.tolerance;
  campaign.target.payment_tolerance = campaign.plan.payment_tolerance;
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
  // The time that the file took counts, but the search keeps a part of the limit for itself.
  const std::optional<double> limit = plan.seconds;
  if (limit && arguments.given("auctions")) {
    plan.seconds = std::max(*limit - since_start.now(), least_part_to_search * *limit);
  }
  search_into(campaign, plan, arguments);
  campaign.plan.seconds = limit;
  campaign.report.input_warnings = std::move(own.warnings);
  campaign.report.input_notes = std::move(own.notes);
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
           {"Check an auction of another kind, on whatever it was written for",
            "tducb verify --subject \"python3 auction.py\" --market sale --fit"},
           {"Look for lies that pay across jobs", "tducb verify --horizon 20000"}},
          groups,
          run_verify};
}

}  // namespace tducb::cli
