// tducb_symbolic: the tie by symbols, for as many workers as there is time for.
#include <charconv>
#include <exception>
#include <iostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "proofs/symbolic/prover.hpp"

namespace tducb::symbolic {
namespace {

using properties::Law;
using properties::Verdict;

// As for the tducb command.
constexpr int holds = 0;
constexpr int violated = 1;
constexpr int bad_usage = 2;
constexpr int inconclusive = 3;

void print(std::string_view label, std::span<const reference::Rational> values) {
  std::cout << "  " << label;
  for (const reference::Rational& value : values) {
    std::cout << ' ' << reference::to_string(value);
  }
  std::cout << '\n';
}

/// Stops at the first law that is not shown, so a counterexample has as few workers as any can.
int prove_up_to(std::size_t most_workers, reference::Rule rule) {
  std::vector laws(provable_laws.begin(), provable_laws.end());
  laws.push_back(Law::agreement);
  for (std::size_t workers = 1; workers <= most_workers; ++workers) {
    const std::vector<Result> results = prove(shipped(rule), provable_laws, workers);
    for (std::size_t place = 0; place < laws.size(); ++place) {
      const Law law = laws[place];
      const Result result =
          law == Law::agreement ? prove(shipped_on_curve(rule), law, workers) : results[place];
      std::cout << name(law) << ", " << workers << (workers == 1 ? " worker: " : " workers: ")
                << name(result.verdict) << ", " << result.explanation << '\n'
                << std::flush;
      if (result.counterexample) {
        const reference::Auction& auction = result.counterexample->auction;
        print("demand", {&auction.demand, 1});
        print("floor", {&auction.floor, 1});
        print("ceiling", {&auction.ceiling, 1});
        print("costs", auction.bids);
        print("capacities", auction.capacities);
      }
      if (result.verdict != Verdict::pass) {
        return result.verdict == Verdict::violation ? violated : inconclusive;
      }
    }
  }
  return holds;
}

int run(std::span<char*> arguments) {
  const std::string count = arguments.size() > 1 ? arguments[1] : "";
  std::size_t workers = 0;
  const char* const end = count.data() + count.size();
  const bool is_count = std::from_chars(count.data(), end, workers).ptr == end && workers > 0;
  const auto rule = reference::rule_named(arguments.size() > 2 ? arguments[2] : "td-ucb");
  if (!is_count || !rule || arguments.size() > 3) {
    std::cerr << "usage: tducb_symbolic WORKERS [MECHANISM]\n"
                 "Decides dsic, ir and feasibility for all auctions of 1 to WORKERS workers,\n"
                 "and whether clearing on the supply curve agrees with the specification.\n";
    return bad_usage;
  }
  return prove_up_to(workers, *rule);
}

}  // namespace
}  // namespace tducb::symbolic

int main(int argc, char** argv) {
  try {
    return tducb::symbolic::run({argv, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "tducb_symbolic: " << error.what() << '\n';
    return tducb::symbolic::inconclusive;
  }
}
