#include "outcomes/variant.hpp"

#include "json/build.hpp"

namespace tducb::checker {

Answer Variant::restored(Answer answer, std::size_t offers) const {
  if (origins.size() == offers && std::ranges::is_sorted(origins)) {
    return answer;
  }
  Answer whole{std::vector<Rational>(offers), std::vector<Rational>(offers), answer.refusal};
  for (std::size_t place = 0; place < origins.size(); ++place) {
    whole.allocation[origins[place]] = std::move(answer.allocation[place]);
    whole.payments[origins[place]] = std::move(answer.payments[place]);
  }
  return whole;
}

Question with_offers(const Question& question, std::span<const std::size_t> places) {
  Question result = without_offers(question);
  for (std::size_t first = 0, end = 0; first < places.size(); first = end) {
    while (end < places.size() &&
           owner_of(question, places[end]) == owner_of(question, places[first])) {
      ++end;
    }
    add_bidder(result, question, places.subspan(first, end - first));
  }
  for (auto& [name, text] : result.others) {
    Json list = properties::detail::parse_json(text);
    list.items = picked(list.items, places);
    text = json::line(list);
  }
  return result;
}

std::vector<std::size_t> offers_in_range(const Question& question) {
  std::vector<std::size_t> places = Offers{0, question.bids.size()}.places();
  std::erase_if(places, [&](std::size_t offer) {
    return question.bids[offer] < question.floor || question.bids[offer] > question.ceiling;
  });
  return places;
}

}  // namespace tducb::checker
