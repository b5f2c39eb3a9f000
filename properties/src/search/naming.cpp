#include "search/naming.hpp"

#include <algorithm>

#include "basics/numbers.hpp"

namespace tducb::checker {

using reference::to_readable;

std::pair<std::string, std::string> apart(const Rational& a, const Rational& b) {
  const int shared = a == b ? 0 : decade(abs(a) + abs(b)) - decade(a - b);
  const int digits = std::clamp(shared + 3, 12, 60);
  return {to_readable(a, digits), to_readable(b, digits)};
}

std::string listed(const std::vector<Rational>& values, std::string_view last) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Rational& value : values) {
    texts.push_back(to_readable(value, 17));
  }
  return listed(texts, last);
}

std::string bidder_name(const Market& market, const Question& question, std::size_t bidder) {
  const std::size_t offer = offers_of(question, bidder).first;
  const About& about = market.about();
  const std::string noun(market.side(question, offer) == Side::buy ? about.buyer : about.seller);
  return noun + ' ' +
         (question.labels.empty() ? std::to_string(bidder + 1) : question.labels[offer]);
}

std::string items_text(const std::vector<std::size_t>& items) {
  std::vector<std::string> numbers;
  numbers.reserve(items.size());
  for (const std::size_t item : items) {
    numbers.push_back(std::to_string(item));
  }
  return items.empty() ? "nothing"
                       : (items.size() == 1 ? "item {" : "items {") + listed(numbers, ", ") + '}';
}

}  // namespace tducb::checker
