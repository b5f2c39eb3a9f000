#include "commands/shared_options.hpp"

#include <array>
#include <utility>

#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::array<std::string_view, 4> format_names{"text", "json", "csv", "junit"};

Rational probability(const Arguments& arguments, std::string_view name) {
  Rational value = exact_number(arguments, name);
  if (value.sign() <= 0 || value >= 1) {
    arguments.refuse(name, in_quotes(arguments.text(name)) + " must be above 0 and below 1");
  }
  return value;
}

/// Blames the end that the user gave.
void require_order(const Arguments& arguments, const std::string& low, const std::string& high) {
  if (exact_number(arguments, low) <= exact_number(arguments, high)) {
    return;
  }
  if (arguments.given(low)) {
    arguments.refuse(low, arguments.text(low) + " is above --" + high + ' ' + arguments.text(high));
  }
  arguments.refuse(high, arguments.text(high) + " is below --" + low + ' ' + arguments.text(low));
}

Option setting(std::string name, std::string value, std::string help, const Rational& fallback) {
  return {.name = std::move(name),
          .value = std::move(value),
          .help = std::move(help),
          .fallback = reference::to_plain_decimal(fallback)};
}

}  // namespace

OptionGroup auction_options(std::optional<std::string> default_ceiling) {
  return {"Auction",
          {{.name = "ceiling",
            .value = "PRICE",
            .help = "The highest bid allowed, and the price of what no rival can cover",
            .fallback = std::move(default_ceiling)},
           setting("floor", "PRICE", "The lowest bid allowed", 0),
           setting("demand", "UNITS", "How much each job buys", 1)}};
}

reference::Auction read_auction(const Arguments& arguments) {
  reference::Auction auction;
  auction.demand = positive_number(arguments, "demand");
  auction.floor = non_negative_number(arguments, "floor");
  auction.ceiling = positive_number(arguments, "ceiling");
  require_order(arguments, "floor", "ceiling");
  return auction;
}

std::vector<std::string> learner_names() {
  std::vector<std::string> names;
  names.reserve(reference::all_learners.size());
  for (const reference::LearnerKind kind : reference::all_learners) {
    names.emplace_back(reference::name(kind));
  }
  return names;
}

OptionGroup job_options() {
  const reference::JobSettings paper;
  return {
      "Jobs and learning",
      {setting("deadline", "TIME", "Bounds a task's mean duration", paper.constraints.deadline),
       {.name = "late-probability",
        .value = "P",
        .help = "Also bounds a task's chance of missing the deadline"},
       setting("epsilon", "P", "Bounds a task's chance of failure", paper.constraints.epsilon),
       setting("mjct-min", "TIME", "The least mean job completion time", paper.mjct_min),
       setting("mjct-max", "TIME", "The greatest mean job completion time", paper.mjct_max),
       setting("mttf-min", "TIME", "The least mean time to failure", paper.mttf_min),
       setting("mttf-max", "TIME", "The greatest mean time to failure", paper.mttf_max),
       setting("sigma", "SHAPE", "The largest log-normal shape of a completion time", paper.sigma),
       {.name = "learner",
        .value = "NAME",
        .help = "How the means are learnt",
        .fallback = "robust-ucb",
        .choices = learner_names()},
       setting("delta", "TIME", "robust-ucb: the length of a failure trial", paper.delta),
       setting("radius-factor", "FACTOR", "robust-ucb: below 4, its confidence is forfeit",
               paper.radius_factor),
       setting("error-probability", "P", "sequential: the chance that any bound is ever wrong",
               paper.error_probability)}};
}

reference::JobSettings read_job_settings(const Arguments& arguments) {
  reference::JobSettings settings;
  settings.constraints.deadline = positive_number(arguments, "deadline");
  settings.constraints.epsilon = probability(arguments, "epsilon");
  settings.mjct_min = positive_number(arguments, "mjct-min");
  settings.mjct_max = positive_number(arguments, "mjct-max");
  settings.mttf_min = positive_number(arguments, "mttf-min");
  settings.mttf_max = positive_number(arguments, "mttf-max");
  settings.sigma = non_negative_number(arguments, "sigma");
  settings.delta = positive_number(arguments, "delta");
  settings.radius_factor = non_negative_number(arguments, "radius-factor");
  settings.error_probability = probability(arguments, "error-probability");
  if (arguments.given("late-probability")) {
    settings.late_probability = probability(arguments, "late-probability");
    if (settings.late_probability < reference::from_double(0x1p-40)) {
      arguments.refuse("late-probability", "must be at least 2^-40, which is just under 1e-12");
    }
  }
  require_order(arguments, "mjct-min", "mjct-max");
  require_order(arguments, "mttf-min", "mttf-max");
  reference::validate(settings);
  return settings;
}

reference::LearnerKind read_learner(const Arguments& arguments) {
  return reference::learner_named(arguments.text("learner")).value();
}

Option mechanism_option() {
  Option option{.name = "mechanism",
                .value = "NAME",
                .help = "The rule; only the first two are truthful",
                .fallback = "td-ucb"};
  for (const reference::Rule rule : reference::all_rules) {
    option.choices.emplace_back(reference::name(rule));
  }
  return option;
}

reference::Rule read_rule(const Arguments& arguments) {
  return reference::rule_named(arguments.text("mechanism")).value();
}

Option explore_first_option() {
  return {.name = "explore-first",
          .value = "N",
          .help = "td-ucb-separated: the first N jobs all explore, so that prices fall sooner"};
}

std::uint64_t read_explore_first(const Arguments& arguments, std::optional<reference::Rule> rule) {
  if (rule == reference::Rule::td_ucb_separated && arguments.given("explore-first")) {
    return arguments.whole("explore-first", 0, reference::job_limit - 1);
  }
  if (arguments.on_command_line("explore-first")) {
    arguments.refuse("explore-first", "needs --mechanism td-ucb-separated");
  }
  return 0;
}

Option additive_option() {
  return {.name = "additive",
          .help = "bundles: a bidder may win several of its offers, and values their sum"};
}

bool read_additive(const Arguments& arguments) {
  const bool applies = arguments.optional_text("market") == "bundles";
  if (!applies && arguments.on_command_line("additive")) {
    arguments.refuse("additive", "needs --market bundles");
  }
  return applies && arguments.flag("additive");
}

Option tasks_option() {
  return {.name = "tasks", .value = "K", .help = "A job is K whole tasks, which cannot be split"};
}

std::optional<std::uint64_t> read_tasks(const Arguments& arguments) {
  return arguments.given("tasks") ? std::optional(arguments.whole("tasks", 1)) : std::nullopt;
}

std::string_view name(Engine engine) { return engine == Engine::exact ? "exact" : "fast"; }

Option engine_option(Engine fallback) {
  return {.name = "engine",
          .value = "NAME",
          .help = "Exact rationals, or doubles",
          .fallback = std::string(name(fallback)),
          .choices = {"exact", "fast"}};
}

Engine read_engine(const Arguments& arguments) {
  return arguments.text("engine") == "exact" ? Engine::exact : Engine::fast;
}

Option format_option(std::initializer_list<Format> more) {
  Option option{.name = "format",
                .value = "NAME",
                .help = "What goes to standard output",
                .fallback = "text",
                .choices = {"text", "json"}};
  for (const Format format : more) {
    option.choices.emplace_back(format_names[static_cast<std::size_t>(format)]);
  }
  return option;
}

Format read_format(const Arguments& arguments) {
  return static_cast<Format>(std::ranges::find(format_names, arguments.text("format")) -
                             format_names.begin());
}

Option report_option() {
  return {.name = "report",
          .value = "FILE.html",
          .help = "Also write one self-contained page",
          .file = FileRole::output};
}

}  // namespace tducb::cli
