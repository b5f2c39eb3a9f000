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
    const Range<Rational> range = seen_[place].value_or(Range<Rational>{value, value});
    seen_[place] = {std::min(range.least, value), std::max(range.most, value)};
  }
}

bool Draws::span(const Answer& answer) const {
  return std::ranges::all_of(figures_of(answer), [&](const Figure& figure) {
    const std::optional<Range<Rational>>& range = seen_[figure.place];
    return range && figure.value >= range->least - figure.noise &&
           figure.value <= range->most + figure.noise;
  });
}

}  // namespace tducb::checker
