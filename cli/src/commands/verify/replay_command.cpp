#include <fmt/core.h>

#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/documents.hpp"
#include "commands/verify/witness_view.hpp"
#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "text.hpp"
#include "verify/verify.hpp"

namespace tducb::cli {
namespace {

using properties::Verdict;

struct Trial {
  checker::Counterexample saved;
  Target target;
  checker::Ruling replay;
  std::optional<properties::Failure> failure;
};

Trial read_trial(const Node& object, const Arguments& arguments) {
  checker::Counterexample saved = checker::read_counterexample(object);
  const std::optional<Target> target = read_saved_target(object);
  if (!names_target(arguments)) {
    if (!target) {
      object.refuse("it does not say what it was found in; give --mechanism or --subject");
    }
    if (target->kind == Target::Kind::subject) {
      object["subject"].refuse("a command in a file is never run; give it with --subject");
    }
  }
  Trial trial{std::move(saved), read_target(arguments, target.value_or(Target{}))};
  if (trial.saved.history && liar_in(*trial.saved.history)) {
    trial.target.engine = "exact";  // It alone judges a horizon.
  }
  return trial;
}

/// One counterexample, or each of those in a whole result.
std::vector<Trial> read_trials(const Node& root, const Arguments& arguments) {
  if (!root.find("properties")) {
    return {read_trial(root, arguments)};
  }
  std::vector<Trial> trials;
  for (const Node& result : root["properties"].items()) {
    if (const std::optional<Node> found = result.find("counterexample")) {
      trials.push_back(read_trial(*found, arguments));
    }
  }
  if (trials.empty()) {
    root.refuse("this result holds no counterexample");
  }
  return trials;
}

void run_trial(Trial& trial, const Arguments& arguments) {
  const Subjects subjects(trial.target, arguments);

  try {
    checker::Plan plan;
    plan.payment_tolerance = trial.target.payment_tolerance;
    plan.in_expectation = arguments.flag("in-expectation");
    trial.replay = checker::replay(trial.saved, subjects.all(), plan, interrupted);
  } catch (const properties::SubjectFailure& failure) {
    trial.failure = {failure.what(), failure.request(), failure.error_output()};
    trial.replay = {.doubt = {checker::Doubt::Kind::subject_failed}};
    tell("error", describe(*trial.failure));
  }
}

void print_trial(const Trial& trial) {
  print("Replayed on " + describe(trial.target) + ".\n");
  const std::string& law = trial.saved.law;
  if (trial.replay.counterexample) {
    TerminalText text(standard_output());
    show_counterexample(text, *trial.replay.counterexample);
  } else if (trial.replay.verdict == Verdict::pass) {
    print(fmt::format("\n{} holds on this case.\n", law));
  } else {
    print(fmt::format("\n{} is undecided: {}.\n", law, harmless(describe(trial.replay.doubt))));
  }
  print("\n");
}

std::string trials_file(const std::vector<Trial>& trials, Verdict overall) {
  namespace json = checker::json;
  Json document = json::document(1);
  json::add(document, "verdict", json::string(name(overall)));
  json::add(document, "properties", json::list(trials, [](const Trial& trial) {
              Json entry = json::object();
              json::add(entry, "name", json::string(trial.saved.law));
              json::add(entry, "verdict", json::string(name(trial.replay.verdict)));
              json::insert(entry, {}, target_json(trial.target));
              if (trial.replay.doubt) {
                json::add(entry, "doubt", json::string(describe(trial.replay.doubt)));
              }
              if (trial.failure) {
                json::add(entry, "failure", checker::failure_json(*trial.failure));
              }
              if (trial.replay.counterexample) {
                json::add(entry, "counterexample",
                          counterexample_json(*trial.replay.counterexample, trial.target));
              }
              return entry;
            }));
  return json::pretty(document);
}

Exit run_replay(const Arguments& arguments) {
  Input input(arguments.text("file"));
  const JsonFile file = read_json_file(input);
  std::vector<Trial> trials = read_trials(file.document(), arguments);
  Verdict overall = Verdict::pass;
  for (Trial& trial : trials) {
    try {
      run_trial(trial, arguments);
    } catch (const std::invalid_argument& error) {
      throw Error(input.name() + ": " + error.what());
    }
    overall = checker::worse(overall, trial.replay.verdict);
  }
  if (const std::optional<std::string> path = arguments.optional_text("json")) {
    write_file(*path, trials_file(trials, overall));
  }
  if (read_format(arguments) == Format::json) {
    print(trials_file(trials, overall));
  } else {
    std::ranges::for_each(trials, print_trial);
    print("Verdict: " + coloured(name(overall), tone_of(overall)) + ".\n");
  }
  return exit_status(overall);
}

}  // namespace

Command replay_command() {
  const Option file{.name = "file",
                    .value = "FILE",
                    .help = "A counterexample from --out, or a whole result in JSON",
                    .file = FileRole::input,
                    .positional = true,
                    .required = true};
  return {"replay",
          "Check a saved counterexample again: exit 1 while it fails, 0 once it is mended",
          {{"Check it on what it was found in", "tducb replay found/dsic.json"},
           {"Check it on another mechanism", "tducb replay found/dsic.json --mechanism td-ucb"},
           {"Check it on your program, which is run only when named here",
            "tducb replay found/dsic.json --subject \"python3 auction.py\""}},
          {{"Input and output", {file, format_option(), json_file_option()}}, target_options()},
          run_replay};
}

}  // namespace tducb::cli
