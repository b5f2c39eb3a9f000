// What `tducb clear` found, and its renderings.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "commands/shared_options.hpp"
#include "io/input.hpp"
#include "render/page.hpp"
#include "render/warnings.hpp"
#include "tables/writer.hpp"
#include "tducb/properties/detail/offers.hpp"

namespace tducb::cli {

using properties::detail::Figures;

struct JobInHistory {
  std::uint64_t number = 0;
  std::optional<std::string> name;
  bool exploration = false;
  std::vector<reference::Indices> indices;
};

struct ClearResult {
  reference::Rule rule = reference::Rule::td_ucb;
  std::uint64_t explore_first = 0;
  std::vector<std::string> workers;
  properties::detail::CompactAuction auction;
  std::variant<Figures<CompactNumber>, Figures<double>> figures;
  std::optional<JobInHistory> job;
  std::vector<std::string> notes;
  std::vector<Fingerprint> inputs;
  Warnings warnings;

  [[nodiscard]] Engine engine() const {
    return figures.index() == 0 ? Engine::exact : Engine::fast;
  }
  [[nodiscard]] bool falls_short() const;
  [[nodiscard]] bool wins(std::size_t worker) const;
};

void write_json(Sink& sink, const ClearResult& result);
void write_csv(Sink& sink, const ClearResult& result, Fractions fractions);

/// The text, or the body of the page. The page's utility chart is about `explained`, or else the
/// dearest winner.
void lay_out(Document& out, const ClearResult& result,
             std::optional<std::size_t> explained = std::nullopt);

/// With its head alone.
Page clear_page(const ClearResult& result);

/// Whether the demand is covered, and by how many.
std::string clear_summary(const ClearResult& result);

}  // namespace tducb::cli
