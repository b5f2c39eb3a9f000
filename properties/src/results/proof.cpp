#include "results/proof.hpp"

#include <algorithm>

#include "basics/words.hpp"

namespace tducb::checker {
namespace {

std::string sizes_text(const std::vector<std::size_t>& sizes) {
  const std::string most = counted(sizes.back(), "bidder");
  if (sizes.size() > 2 && sizes.back() - sizes.front() + 1 == sizes.size()) {
    return std::to_string(sizes.front()) + " to " + most;
  }
  std::vector<std::string> each;
  each.reserve(sizes.size());
  for (const std::size_t size : sizes) {
    each.push_back(size == sizes.back() ? most : std::to_string(size));
  }
  return listed(each, " or ");
}

std::string what_holds(const Proof& proof) {
  const bool compares = std::ranges::any_of(proof.laws, [](const std::string& law) {
    return law == "agreement" || law == "same-outcome";
  });
  const std::string who = compares ? "either program" : "the subject";
  return listed(proof.laws) + (proof.laws.size() > 1 ? " hold" : " holds") + " with " +
         sizes_text(proof.sizes) + ", " + proof.scope +
         (proof.outside ? ", except where " + who + " fails or skips" : "") + " (" +
         counted(proof.paths, "path") + ").";
}

}  // namespace

std::string describe(const Proof& proof) {
  if (proof.status == Proof::Status::refuted) {
    return "Refuted: " + proof.cause + '.';
  }
  const std::string outside = proof.outside
                                  ? " Outside the proof, for one: " + proof.outside->cause +
                                        ", on " + proof.outside->request + '.'
                                  : "";
  if (proof.status == Proof::Status::proved) {
    return "Proved: " + what_holds(proof) +
           " Larger auctions, other terms and any other laws were only searched." + outside;
  }
  return "Undecided: " + proof.cause +
         (proof.sizes.empty() ? ". No size was proved."
                              : ". It was proved that " + what_holds(proof)) +
         outside;
}

}  // namespace tducb::checker
