#include "render/warnings.hpp"

#include <fmt/core.h>

#include <map>

#include "render/document.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t warnings_on_terminal = 5;
constexpr std::size_t warnings_on_page = 200;

}  // namespace

void append(Warnings& warnings, const Warnings& more) {
  warnings.insert(warnings.end(), more.begin(), more.end());
}

Option strict_option() { return {.name = "strict", .help = "Exit 1 if there is a warning"}; }

std::vector<std::string> listed(const Warnings& warnings, std::size_t most) {
  std::vector<std::string> messages;
  std::map<std::string_view, std::size_t> counts;
  for (const Warning& warning : warnings) {
    if (++counts[warning.kind] <= most) {
      messages.push_back(harmless(warning.message));
    }
  }
  for (const auto& [kind, count] : counts) {
    if (count > most) {
      messages.push_back(fmt::format("{} more of the kind {}; --format json lists them",
                                     grouped(count - most), kind));
    }
  }
  return messages;
}

void add_warnings(Document& out, const Warnings& warnings) {
  for (const std::string& message :
       listed(warnings, out.is_page() ? warnings_on_page : warnings_on_terminal)) {
    out.gap();
    out.paragraph("Warning: " + message + '.', Tone::doubtful);
  }
}

void add_notes(Document& out, const std::vector<std::string>& notes) {
  for (const std::string& note : notes) {
    out.gap();
    out.paragraph("Note: " + note + '.');
  }
}

void write_remarks(JsonWriter& json, const Warnings& warnings,
                   const std::vector<std::string>& notes) {
  json.key("warnings").array();
  for (const Warning& warning : warnings) {
    json.object().key("kind").string(warning.kind);
    json.key("job").string_or_null(warning.job).key("worker").string_or_null(warning.worker);
    if (warning.line) {
      json.key("line").integer(*warning.line);
    }
    if (warning.amount) {
      json.key("amount").string(*warning.amount);
    }
    json.key("message").string(warning.message).end();
  }
  json.end().key("notes").array();
  for (const std::vector<std::string>& texts : {notes, listed(warnings, warnings_on_terminal)}) {
    for (const std::string& text : texts) {
      json.string(text);
    }
  }
  json.end();
}

void tell_warnings(const Warnings& warnings) {
  for (const std::string& message : listed(warnings, warnings_on_terminal)) {
    tell("warning", message);
  }
}

}  // namespace tducb::cli
