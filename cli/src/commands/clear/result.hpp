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

namespace tducb::cli {

/// `Number` is Rational for the exact engine, and double for the fast one.
template <class Number>
struct Figures {
  std::vector<Number> allocation;
  std::vector<Number> payments;
  Number shortfall{};
  Number total_cost{};
  Number total_payment{};
};

struct JobInHistory {
  std::uint64_t number = 0;
  std::optional<std::string> name;
  bool exploration = false;
  std::vector<reference::Indices> indices;
};

struct ClearResult {
  reference::Rule rule = reference::Rule::td_ucb;
  std::vector<std::string> workers;
  reference::Auction auction;
  std::variant<Figures<Rational>, Figures<double>> figures;
  std::optional<JobInHistory> job;
  std::vector<std::string> notes;
  std::vector<Fingerprint> inputs;

  [[nodiscard]] Engine engine() const {
    return figures.index() == 0 ? Engine::exact : Engine::fast;
  }
  [[nodiscard]] bool falls_short() const;
  [[nodiscard]] bool wins(std::size_t worker) const;
};

void write_text(Sink& sink, const ClearResult& result);
void write_json(Sink& sink, const ClearResult& result);
void write_csv(Sink& sink, const ClearResult& result);

/// The utility chart is about `explained`, or else the dearest winner.
Page clear_page(const ClearResult& result, std::optional<std::size_t> explained);

// Shared by the text and the page.

std::string clear_summary(const ClearResult& result);
std::vector<Fact> clear_totals(const ClearResult& result);
Table worker_table(const ClearResult& result, std::span<const std::size_t> workers);

}  // namespace tducb::cli
