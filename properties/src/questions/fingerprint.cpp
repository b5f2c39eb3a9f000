#include "questions/fingerprint.hpp"

#include <algorithm>
#include <array>

namespace tducb::checker {
namespace {

/// The finalizer of SplitMix64. Unlike std::hash, it is the same on every machine.
std::uint64_t mixed(std::uint64_t state, std::uint64_t value) {
  std::uint64_t bits = (state ^ value) + 0x9E3779B97F4A7C15U + (state << 6U);
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

std::uint64_t mixed_number(std::uint64_t state, const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  for (const mpz_srcptr part : {mpq_numref(parts), mpq_denref(parts)}) {
    state = mixed(state, static_cast<std::uint64_t>(mpz_sgn(part) + 1));
    for (std::size_t limb = 0; limb < mpz_size(part); ++limb) {
      state = mixed(state, mpz_getlimbn(part, static_cast<mp_size_t>(limb)));
    }
  }
  return state;
}

std::uint64_t bid_term(std::size_t offer, const Rational& bid) {
  return mixed_number(mixed(1, offer), bid);
}

}  // namespace

Fingerprint::Fingerprint(const Question& question) {
  const auto number = [&](const Rational& value) { value_ = mixed_number(value_, value); };
  const auto wholes = [&](const auto& values) {
    for (const auto value : values) {
      value_ = mixed(value_, static_cast<std::uint64_t>(value));
    }
    value_ = mixed(value_, std::size(values));
  };
  number(question.floor);
  number(question.ceiling);
  std::ranges::for_each(question.capacities, number);
  wholes(question.owners);
  for (const Field& field : *question.fields) {
    std::ranges::for_each(field.numbers_in(question), number);
    if (field.holds<SideList>()) {
      wholes(field.as<SideList>(question));
    } else if (field.holds<SetList>()) {
      std::ranges::for_each(field.as<SetList>(question), wholes);
    }
    wholes(std::array{field.size_in(question)});
  }
  wholes(std::array{jobs_in(question)});
  for (const auto& [name, text] : question.others) {
    wholes(text);
  }
  if (question.run) {
    for (const auto& [name, value] : question.run->terms) {
      number(value);
    }
  }
  for (const Script& script : question.scripts) {
    for (const Rational& value :
         {script.mjct, script.mttf, script.reward, script.false_bid.value_or(-1)}) {
      number(value);
    }
    for (const std::optional<Rational>& cost : script.costs) {
      number(cost.value_or(-1));
    }
    wholes(std::array{script.present.first, script.present.last, script.lying.first,
                      script.lying.last});
  }
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    value_ += bid_term(offer, question.bids[offer]);
  }
}

std::uint64_t Fingerprint::with_bid(std::size_t offer, const Rational& old,
                                    const Rational& bid) const {
  return value_ - bid_term(offer, old) + bid_term(offer, bid);
}

}  // namespace tducb::checker
