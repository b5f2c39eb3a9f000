#include "commands/verify/target.hpp"

#include <algorithm>

#include "render/figures.hpp"
#include "subjects/process.hpp"
#include "td_ucb/exact_engine.hpp"
#include "td_ucb/fast_engine.hpp"
#include "td_ucb/specimens/specimens.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

const checker::Specimen* specimen_named(std::string_view name) {
  const std::vector<checker::Specimen>& all = checker::specimens();
  const auto found = std::ranges::find(all, name, &checker::Specimen::name);
  return found == all.end() ? nullptr : &*found;
}

/// The kind that the user chose. The command line overrides a config file.
std::optional<Target::Kind> chosen_kind(const Arguments& arguments) {
  for (const auto chosen : {&Arguments::on_command_line, &Arguments::given}) {
    std::optional<Target::Kind> found;
    for (const Target::Kind kind : target_kinds) {
      if ((arguments.*chosen)(name(kind))) {
        if (found) {
          arguments.refuse(name(kind), "cannot be used with --" + std::string(name(*found)));
        }
        found = kind;
      }
    }
    if (found) {
      return found;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string_view name(Target::Kind kind) {
  constexpr std::array<std::string_view, 3> names{"mechanism", "specimen", "subject"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string fault_in(const Target& target) {
  if (target.kind == Target::Kind::mechanism && !reference::rule_named(target.name)) {
    return in_quotes(target.name) + " is not a mechanism";
  }
  if (target.kind == Target::Kind::specimen && specimen_named(target.name) == nullptr) {
    std::vector<std::string> names;
    for (const checker::Specimen& specimen : checker::specimens()) {
      names.emplace_back(specimen.name);
    }
    return in_quotes(target.name) + " is not one of " + joined(names);
  }
  return trimmed(target.name).empty() ? "the command is empty" : "";
}

OptionGroup target_options() {
  Option mechanism = mechanism_option();
  mechanism.fallback.reset();
  return {
      "What to check",
      {mechanism,
       explore_first_option(),
       {.name = "subject",
        .value = "COMMAND",
        .help = "Your own program instead, which answers a line of JSON with a line of JSON"},
       {.name = "specimen",
        .value = "NAME",
        .help = "A mechanism with a known flaw instead, to see the checker fail"},
       {.name = "against",
        .value = "COMMAND",
        .help = "A second program: the law agreement then compares the two"},
       {.name = "label",
        .value = "TEXT",
        .help = "What results call the subject, in place of its command"},
       {.name = "engine",
        .value = "ENGINE",
        .help = "Which engines of a built-in mechanism (both, unless a saved file says)",
        .choices = {"exact", "fast", "both"}},
       {.name = "tolerance",
        .value = "T",
        .help = "The error allowed, as a fraction of the demand for shares and of ceiling times "
                "demand for money: 1e-9 for a subject unless given, and 0 is exact. The fast "
                "engine is always allowed its rounding"},
       {.name = "payment-tolerance",
        .value = "AMOUNT",
        .help = "A further error allowed in each payment, in money: 0.005 allows for rounding to "
                "cents"},
       {.name = "in-expectation",
        .help = "Vary the seed, and judge the laws about utilities on means"},
       {.name = "timeout",
        .value = "SECONDS",
        .help = "How long a subject may take over each answer",
        .fallback = "10"}}};
}

bool names_target(const Arguments& arguments) { return chosen_kind(arguments).has_value(); }

Target read_target(const Arguments& arguments, Target saved) {
  Target target = std::move(saved);
  if (const std::optional<Target::Kind> kind = chosen_kind(arguments)) {
    if (*kind != target.kind) {
      target = {.kind = *kind};
    }
    target.name = arguments.text(name(*kind));
    if (const std::string fault = fault_in(target); !fault.empty()) {
      arguments.refuse(name(*kind), fault);
    }
  }
  // A saved value stays with its mechanism, unless the user gives another.
  if (arguments.given("explore-first") || target.rule() != reference::Rule::td_ucb_separated) {
    target.explore_first = read_explore_first(arguments, target.rule());
  }
  if (target.kind == Target::Kind::mechanism) {
    target.engine = arguments.optional_text("engine").value_or(target.engine);
  } else if (arguments.on_command_line("engine")) {
    arguments.refuse("engine", "applies only to a built-in mechanism");
  }
  if (target.kind == Target::Kind::specimen) {
    if (arguments.on_command_line("tolerance")) {
      arguments.refuse("tolerance", "a specimen has its own");
    }
  } else if (arguments.given("tolerance")) {
    target.tolerance = non_negative_number(arguments, "tolerance");
    if (*target.tolerance >= 1) {
      arguments.refuse("tolerance", "is a fraction, and at 1 or more nothing could fail");
    }
  } else if (target.kind == Target::Kind::subject && !target.tolerance) {
    target.tolerance = properties::default_tolerance();
  }
  if (arguments.given("payment-tolerance")) {
    target.payment_tolerance = non_negative_number(arguments, "payment-tolerance");
  }
  target.against = arguments.optional_text("against").value_or("");
  if (arguments.given("against") && trimmed(target.against).empty()) {
    arguments.refuse("against", "the command is empty");
  }
  target.is_label = target.kind == Target::Kind::subject &&
                    !trimmed(arguments.optional_text("label").value_or("")).empty();
  if (target.is_label) {
    target.name = arguments.text("label");
    target.against = target.against.empty() ? "" : "the other program";
  }
  return target;
}

std::string describe(const Target& target) {
  std::string text = target.name;
  if (target.kind == Target::Kind::mechanism) {
    text = mechanism_name(target.rule().value(), target.explore_first);
    text += target.engine == "both" ? " on both engines" : " on the " + target.engine + " engine";
  } else if (target.kind == Target::Kind::specimen) {
    text = "the specimen " + text + ", which " + std::string(specimen_named(text)->flaw);
  } else {
    text = "the subject `" + harmless(text) + '`';
  }
  text += target.against.empty() ? ""
          : target.is_label      ? " against " + harmless(target.against)
                                 : " against `" + harmless(target.against) + '`';
  text += target.tolerance ? ", with tolerance " + reference::to_readable(*target.tolerance) : "";
  return text + (target.payment_tolerance > 0
                     ? ", allowing " + reference::to_readable(target.payment_tolerance) +
                           " in each payment"
                     : "");
}

Subjects::Subjects(const Target& target, const Arguments& arguments) {
  const Rational tolerance = target.tolerance.value_or(0);
  const std::chrono::duration<double> timeout(arguments.positive_double("timeout"));
  const auto check = [&](std::shared_ptr<checker::Subject> subject) {
    all_.checked.push_back(owned_.emplace_back(std::move(subject)).get());
  };
  if (target.kind == Target::Kind::subject) {
    check(checker::process_subject(arguments.text("subject"), {tolerance, timeout}));
  } else if (target.kind == Target::Kind::specimen) {
    check(specimen_named(target.name)->make());
  } else {
    const checker::EngineRule rule{target.rule().value(), target.explore_first};
    // The other program rounds too, so the comparison needs its tolerance.
    const Rational allowed = target.against.empty()
                                 ? tolerance
                                 : target.tolerance.value_or(properties::default_tolerance());
    if (target.engine != "fast") {
      check(checker::exact_engine(rule, allowed));
    }
    if (target.engine != "exact") {
      check(checker::fast_engine(rule, allowed));
    }
  }
  if (!target.against.empty()) {
    all_.against =
        owned_
            .emplace_back(checker::process_subject(arguments.text("against"), {tolerance, timeout}))
            .get();
  }
}

}  // namespace tducb::cli
