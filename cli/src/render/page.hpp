// The page of --report: one HTML file with no scripts, that fetches nothing and prints well.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"
#include "options/arguments.hpp"
#include "render/chart.hpp"
#include "render/table.hpp"

namespace tducb::cli {

struct Fact {
  std::string name;
  std::string value;
};

/// Takes plain text everywhere, and escapes it. Parts appear in the order of the calls.
class Page {
 public:
  /// The page opens with `verdict`, a few words, and `summary`, a sentence or two.
  Page(std::string title, Tone tone, std::string verdict, std::string summary);

  void section(std::string_view heading);
  void paragraph(std::string_view text);
  void code(std::string_view text);
  void facts(const std::vector<Fact>& facts);
  void table(const Table& table);
  void chart(const Chart& chart);

  /// The closing section: the command, the version, each input's SHA-256, `more` (such as the
  /// seed), and the defaults that were in force.
  void reproduce(const Arguments& arguments, std::span<const Fingerprint> inputs = {},
                 const std::vector<Fact>& more = {});

  [[nodiscard]] std::string html() const;

 private:
  std::string title_;
  Tone tone_;
  std::string verdict_;
  std::string summary_;
  std::string body_;
};

}  // namespace tducb::cli
