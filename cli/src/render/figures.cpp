#include "render/figures.hpp"

#include <fmt/compile.h>

#include "text.hpp"

namespace tducb::cli {

using reference::Rule;

std::optional<std::string> short_decimal(const reference::Rational& value) {
  constexpr std::uint64_t million = 1'000'000;
  const mpq_srcptr parts = value.backend().data();
  const std::uint64_t above = mpz_getlimbn(mpq_numref(parts), 0);
  const std::uint64_t below = mpz_getlimbn(mpq_denref(parts), 0);
  if (value.sign() < 0 || mpz_size(mpq_numref(parts)) > 1 || mpz_size(mpq_denref(parts)) > 1 ||
      million % below != 0 || above / below >= million) {
    return std::nullopt;
  }
  std::string text = std::to_string(above / below);
  if (below > 1) {
    const std::string places = std::to_string(million + above % below * (million / below));
    (text += '.').append(places, 1, places.find_last_not_of('0'));
  }
  return text;
}

std::string readable(const reference::Rational& value) {
  std::optional<std::string> decimal = short_decimal(value);
  return decimal ? std::move(*decimal) : reference::to_readable(value);
}

std::string readable(double value) {
  constexpr std::size_t always_whole = 12;
  std::string shortest = fmt::format(FMT_COMPILE("{}"), value);
  if (shortest.size() <= always_whole && !contains(shortest, 'e')) {
    return shortest;
  }
  return readable(reference::parse_number(shortest));
}

bool is_truthful(Rule rule) { return rule == Rule::td_ucb || rule == Rule::td_ucb_separated; }

std::string_view rule_gloss(Rule rule) {
  switch (rule) {
    case Rule::td_ucb:
      return "pays what a share would cost from the other workers";
    case Rule::td_ucb_separated:
      return "pays the ceiling on exploration jobs, and as td-ucb on the rest";
    case Rule::sw_greedy:
      return "pays each worker its bid";
    case Rule::td_ucb_as_printed:
      return "prices the marginal worker's spare capacity at its own bid";
    case Rule::uniform_price:
      return "pays every unit the last accepted bid";
  }
  return {};
}

}  // namespace tducb::cli
