// A result as people read it. A command lays it out once, part by part, and a terminal (below) or
// a page (page.hpp) renders each part as it comes.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "render/chart.hpp"
#include "render/table.hpp"

namespace tducb::cli {

struct Fact {
  std::string name;
  std::string value;
};

/// A table with more rows than are worth keeping. `fill` may be asked for a row twice.
struct LongTable {
  std::vector<Heading> headings;
  std::size_t rows = 0;
  std::function<void(std::size_t row, std::span<std::string> cells)> fill;
};

/// Takes plain text everywhere, and makes it safe to show.
class Document {
 public:
  virtual ~Document() = default;

  /// A page has its verdict in its head, and room for pictures and long tables. A terminal has not.
  [[nodiscard]] virtual bool is_page() const = 0;

  /// Starts a new topic: with its heading on a page, and with an empty line on a terminal.
  virtual void section(std::string_view heading) = 0;
  /// Sets the next part off by an empty line. On a page, all parts are set off anyway.
  virtual void gap() = 0;
  /// On a terminal, the parts that follow start so many columns in.
  virtual void indent(std::size_t inset) = 0;

  virtual void paragraph(std::string_view text, Tone tone) = 0;
  void paragraph(std::string_view text) { paragraph(text, Tone::plain); }

  /// A paragraph that is never wrapped, so that a script or a search finds it whole. Only the
  /// words `marked` take the tone.
  virtual void line(std::string_view before, std::string_view marked, Tone tone,
                    std::string_view after) = 0;
  void line(std::string_view text) { line(text, "", Tone::plain, ""); }

  /// Text whose line breaks are kept.
  virtual void code(std::string_view text) = 0;
  virtual void facts(const std::vector<Fact>& facts) = 0;
  virtual void table(const Table& table) = 0;
  virtual void long_table(const LongTable& table) = 0;
  /// A terminal leaves it out.
  virtual void chart(const Chart& chart) = 0;
};

class TerminalText final : public Document {
 public:
  /// `sink` must outlive it.
  explicit TerminalText(Sink& sink) : sink_(sink) {}

  using Document::line;
  using Document::paragraph;

  [[nodiscard]] bool is_page() const override { return false; }
  void section(std::string_view /*heading*/) override { gap(); }
  void gap() override { sink_.write("\n"); }
  void indent(std::size_t inset) override { indent_.assign(inset, ' '); }
  void paragraph(std::string_view text, Tone tone) override;
  void line(std::string_view before, std::string_view marked, Tone tone,
            std::string_view after) override;
  void code(std::string_view text) override;
  void facts(const std::vector<Fact>& facts) override;
  void table(const Table& table) override { table.write(sink_, indent_); }
  void long_table(const LongTable& table) override;
  void chart(const Chart& /*chart*/) override {}

 private:
  Sink& sink_;
  std::string indent_;
};

}  // namespace tducb::cli
