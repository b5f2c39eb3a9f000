#include <array>

#include "laws/table.hpp"
#include "tducb/properties/laws.hpp"

namespace tducb::properties {
namespace {

struct Entry {
  Law law;
  std::string_view name;
};

constexpr std::array<Entry, 9> entries{{
    {Law::dsic, "dsic"},
    {Law::ir, "ir"},
    {Law::feasibility, "feasibility"},
    {Law::monotonicity, "monotonicity"},
    {Law::optimality, "optimality"},
    {Law::agreement, "agreement"},
    {Law::learner_agreement, "learner-agreement"},
    {Law::pessimism, "pessimism"},
    {Law::horizon_dsic, "horizon-dsic"},
}};

const Entry& entry(Law law) {
  for (const Entry& candidate : entries) {
    if (candidate.law == law) {
      return candidate;
    }
  }
  throw reference::InvalidInput("no such law");
}

}  // namespace

std::string_view name(Law law) { return entry(law).name; }

std::string_view statement(Law law) { return checker::law_named(name(law))->statement; }

std::optional<Law> law_named(std::string_view text) {
  for (const Entry& candidate : entries) {
    if (candidate.name == text) {
      return candidate.law;
    }
  }
  return std::nullopt;
}

}  // namespace tducb::properties
