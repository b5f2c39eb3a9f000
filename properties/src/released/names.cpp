#include <array>

#include "tducb/properties/laws.hpp"

namespace tducb::properties {
namespace {

struct Entry {
  Law law;
  std::string_view name;
  std::string_view statement;
};

constexpr std::array<Entry, 9> entries{{
    {Law::dsic, "dsic", "No worker gains in this job by bidding anything but its cost."},
    {Law::ir, "ir", "A truthful worker's utility is never negative."},
    {Law::feasibility, "feasibility", "Shares fit their capacities and cover what can be covered."},
    {Law::monotonicity, "monotonicity", "A higher bid never wins a larger share."},
    {Law::optimality, "optimality", "No feasible allocation costs less."},
    {Law::agreement, "agreement", "The outcome matches the exact reference."},
    {Law::learner_agreement, "learner-agreement", "The indices match the reference learner's."},
    {Law::pessimism, "pessimism", "While the indices hold, tasks are safe and the best win."},
    {Law::horizon_dsic, "horizon-dsic", "No worker gains over many jobs, learning included."},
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

std::string_view statement(Law law) { return entry(law).statement; }

std::optional<Law> law_named(std::string_view text) {
  for (const Entry& candidate : entries) {
    if (candidate.name == text) {
      return candidate.law;
    }
  }
  return std::nullopt;
}

std::string_view name(Verdict verdict) {
  if (verdict == Verdict::pass) {
    return "pass";
  }
  return verdict == Verdict::violation ? "violation" : "inconclusive";
}

}  // namespace tducb::properties
