// What the reader of a result should know, though no law is broken.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "options/command.hpp"
#include "render/json_result.hpp"

namespace tducb::cli {

class Document;

struct Warning {
  std::string_view kind;  ///< For programs. docs/auditing.md lists them.
  std::string message;    ///< It names the job or the worker too. No full stop at its end.
  std::optional<std::string> job;
  std::optional<std::string> worker;
  std::optional<std::uint64_t> line;
  std::optional<std::string> amount;  ///< The money at stake, as an exact number.
};

using Warnings = std::vector<Warning>;

void append(Warnings& warnings, const Warnings& more);

/// --strict.
Option strict_option();

/// The messages, of each kind only the first `most`, and a count of the rest.
std::vector<std::string> listed(const Warnings& warnings, std::size_t most);

/// Paragraphs, each after a gap.
void add_warnings(Document& out, const Warnings& warnings);

/// Likewise.
void add_notes(Document& out, const std::vector<std::string>& notes);

/// The members "warnings" and "notes". The notes end with the first warnings, for programs that
/// were written when there were only notes.
void write_remarks(JsonWriter& json, const Warnings& warnings,
                   const std::vector<std::string>& notes);

/// Writes them to standard error.
void tell_warnings(const Warnings& warnings);

}  // namespace tducb::cli
