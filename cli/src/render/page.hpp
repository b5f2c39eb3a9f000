// The page of --report: one HTML file with no scripts, that fetches nothing and prints well.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"
#include "options/arguments.hpp"
#include "render/document.hpp"

namespace tducb::cli {

class Page final : public Document {
 public:
  /// The page opens with `verdict`, a few words, and `summary`, a sentence or two.
  Page(std::string title, Tone tone, std::string verdict, std::string summary);

  using Document::line;
  using Document::paragraph;

  [[nodiscard]] bool is_page() const override { return true; }
  void section(std::string_view heading) override;
  void gap() override {}
  void indent(std::size_t /*inset*/) override {}
  void paragraph(std::string_view text, Tone tone) override;
  void line(std::string_view before, std::string_view marked, Tone tone,
            std::string_view after) override;
  void code(std::string_view text) override;
  void facts(const std::vector<Fact>& facts) override;
  void table(const Table& table) override;
  void long_table(const LongTable& table) override;
  void chart(const Chart& chart) override;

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
