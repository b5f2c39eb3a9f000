#include "search/interfaces/naming.hpp"

#include <algorithm>
#include <cctype>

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

std::string term_text(const Field& field, const Question& question) {
  if (field.phrase != nullptr) {
    return field.phrase(question);
  }
  const std::span<const Rational> numbers = field.numbers_in(question);
  std::string text(field.name);
  text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  return text + ' ' +
         (numbers.empty() ? std::to_string(field.size_in(question))
                          : listed(std::vector(numbers.begin(), numbers.end()), ", "));
}

std::string entry_text(const Field& field, const Question& question, std::size_t offer) {
  if (field.holds<SideList>()) {
    return std::string(
        side_names.at(static_cast<std::size_t>(field.as<SideList>(question)[offer])));
  }
  if (field.holds<SetList>()) {
    const std::string items = items_text(field.as<SetList>(question)[offer]);
    return items.substr(items.find(' ') + 1);
  }
  return to_readable(field.numbers_in(question)[offer], 17);
}

}  // namespace tducb::checker
