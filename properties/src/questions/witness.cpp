#include "questions/witness.hpp"

#include <algorithm>

namespace tducb::checker {

bool Witness::lies(std::size_t bidder) const { return std::ranges::binary_search(liars, bidder); }

Witness lie_of(const Question& truth, std::vector<std::size_t> liars) {
  std::ranges::sort(liars);
  return {truth, truth, std::move(liars), Offers{0, bidder_count(truth)}.places()};
}

std::vector<std::size_t> offers_in_lie(const Witness& witness, std::size_t bidder) {
  std::vector<std::size_t> places;
  for (std::size_t name = 0; name < witness.names.size(); ++name) {
    if (witness.names[name] == bidder) {
      std::ranges::copy(offers_of(*witness.lie, name).places(), std::back_inserter(places));
    }
  }
  return places;
}

Question consistent_lie(const Witness& witness) {
  Question lie = without_offers(witness.truth);
  for (std::size_t name = 0; name < witness.names.size(); ++name) {
    const std::size_t bidder = witness.names[name];
    const bool own = witness.lies(bidder);
    const Question& from = own ? *witness.lie : witness.truth;
    add_bidder(lie, from, offers_of(from, own ? name : bidder).places());
  }
  return lie;
}

std::vector<std::size_t> false_offers(const Witness& witness) {
  std::vector<std::size_t> places;
  for (const std::size_t liar : witness.liars) {
    std::ranges::copy(offers_in_lie(witness, liar), std::back_inserter(places));
  }
  return places;
}

}  // namespace tducb::checker
