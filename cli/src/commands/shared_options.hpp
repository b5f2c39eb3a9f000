// Options that several commands share, each beside the function that reads it.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "options/command.hpp"
#include "options/numbers.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::cli {

/// --ceiling, --floor and --demand. Without `default_ceiling`, reading the ceiling requires it.
OptionGroup auction_options(std::optional<std::string> default_ceiling = std::nullopt);

/// An auction with no workers yet, and 0 <= floor <= ceiling.
reference::Auction read_auction(const Arguments& arguments);

/// The choices of --learner.
std::vector<std::string> learner_names();

/// --deadline, --epsilon, the ranges of the means, --learner and its settings.
OptionGroup job_options();
reference::JobSettings read_job_settings(const Arguments& arguments);
reference::LearnerKind read_learner(const Arguments& arguments);

Option mechanism_option();
reference::Rule read_rule(const Arguments& arguments);

/// --explore-first, for a command that has --mechanism. Under another rule it is refused on the
/// command line, but reads as 0 from a config file, since that may serve other runs too.
Option explore_first_option();
std::uint64_t read_explore_first(const Arguments& arguments, std::optional<reference::Rule> rule);

/// --additive, for a command that has --market. In another market than `bundles` it is refused on
/// the command line, but reads as false from a config file.
Option additive_option();
bool read_additive(const Arguments& arguments);

/// --tasks.
Option tasks_option();
std::optional<std::uint64_t> read_tasks(const Arguments& arguments);

enum class Engine : std::uint8_t { exact, fast };
std::string_view name(Engine engine);
Option engine_option(Engine fallback);
Engine read_engine(const Arguments& arguments);

enum class Format : std::uint8_t { text, json, csv, junit };

/// Offers text, json and the formats in `more`.
Option format_option(std::initializer_list<Format> more = {});
Format read_format(const Arguments& arguments);

/// Read it with arguments.optional_text("report").
Option report_option();

}  // namespace tducb::cli
