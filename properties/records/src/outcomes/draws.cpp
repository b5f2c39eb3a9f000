#include "outcomes/draws.hpp"

#include <algorithm>
#include <map>

#include "outcomes/variant.hpp"
#include "questions/text.hpp"

namespace tducb::checker {

Draws::Draws(const Question& question, const Leeway& leeway)
    : question_(question), leeway_(leeway), seen_(1 + 3 * question.bids.size()) {
  std::map<std::string, std::size_t> firsts;
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    const bool stands_alone = offers_of(question, owner_of(question, offer)).count == 1 &&
                              std::ranges::count(question.bids, question.bids[offer]) > 1;
    const std::size_t first =
        stands_alone
            ? firsts.try_emplace(request_text(with_offers(question, std::array{offer})), offer)
                  .first->second
            : offer;
    first_alike_.push_back(first);
  }
}

std::vector<Draws::Figure> Draws::figures_of(const Answer& answer) const {
  std::vector<Figure> figures{{0, sum(answer.allocation), leeway_.shares(0)}};
  for (std::size_t offer = 0; offer < question_.bids.size(); ++offer) {
    const std::size_t place = 1 + 3 * first_alike_[offer];
    const Rational& share = answer.allocation[offer];
    const Rational& payment = answer.payments[offer];
    const bool wins = share > leeway_.shares(0);
    const Rational units = wins ? share : 1;
    figures.push_back({place, share, leeway_.shares(0)});
    figures.push_back({place + (wins ? 1 : 2), payment / units, leeway_.noise_in(payment) / units});
  }
  return figures;
}

void Draws::add(const Answer& answer) {
  for (const auto& [place, value, noise] : figures_of(answer)) {
    seen_[place].insert(value);
  }
  // Only a sample of the allocations is kept, since each is as large as the auction.
  if (constexpr std::size_t most_kept = 256; count_ < most_kept) {
    allocations_.insert(answer.allocation);
    ++count_;
  }
}

Answer Draws::aligned(const Answer& answer, const Answer& wanted) const {
  const auto ranked = [&](const Answer& by) {
    std::vector<std::size_t> offers = Offers{0, question_.bids.size()}.places();
    std::ranges::stable_sort(offers, {}, [&](std::size_t offer) {
      return std::tie(first_alike_[offer], by.allocation[offer], by.payments[offer]);
    });
    return offers;
  };
  const std::vector<std::size_t> from = ranked(answer);
  Answer moved = answer;
  for (auto source = from.begin(); const std::size_t offer : ranked(wanted)) {
    moved.allocation[offer] = answer.allocation[*source];
    moved.payments[offer] = answer.payments[*source++];
  }
  return moved;
}

bool Draws::span(const Answer& answer) const {
  return std::ranges::all_of(figures_of(answer), [&](const Figure& figure) {
    // Of a few values, the draws have shown them all.
    constexpr std::size_t few = 8;
    const std::set<Rational>& seen = seen_[figure.place];
    const auto above = seen.lower_bound(figure.value - figure.noise);
    return above != seen.end() &&
           (*above <= figure.value + figure.noise || (seen.size() > few && above != seen.begin()));
  });
}

}  // namespace tducb::checker
