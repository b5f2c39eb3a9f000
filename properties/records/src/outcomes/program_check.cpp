#include "outcomes/program_check.hpp"

#include <algorithm>

#include "outcomes/draws.hpp"
#include "outcomes/rerankings.hpp"

namespace tducb::checker {
namespace {

/// The first auction that differs is asked again this often, the next half as often, and so on. A
/// lottery that comes up once in 200 times escapes the first with a chance of 1 in 28,000.
constexpr std::uint64_t first_repeats = 2048;
constexpr std::uint64_t fewest_repeats = 2;
/// Large auctions get fewer repeats, so that those have no more offers than this in all.
constexpr std::uint64_t repeated_offers = 65'536;
constexpr std::uint64_t repeats_at_once = 16;
/// Once repeats have taken this long, each auction gets only one round of them.
constexpr double seconds_for_repeats = 10;

/// A lottery may match a few records by luck. So the first auctions are asked again even if they
/// match, and after those, one in so many.
constexpr std::uint64_t first_spot_checks = 8;
constexpr std::uint64_t spot_check_period = 64;

/// A program that has never answered is given up after so many failures, if they took this long.
constexpr std::uint64_t failures_to_give_up = 3;
constexpr double seconds_to_give_up = 2;

/// Orders of tied bidders that are tried beyond the likely ones. That halves after each few
/// auctions that none of them explained.
constexpr std::size_t further_orders = 256;
constexpr std::uint64_t failures_to_halve = 4;
/// A program that draws lots in a tie gets so many draws to give the recorded outcome, and more for
/// each offer.
constexpr std::size_t tie_draws = 256;
constexpr std::size_t tie_draws_for_an_offer = 20;

/// Of a number that is worked out from two doubles.
constexpr int digits_above_noise = 15;

/// By more than the records may be out, and than the noise of a program that adds in another order
/// each time.
bool answers_differ(const Answer& a, const Answer& b, const Leeway& leeway) {
  const auto differs_in = [&](auto column, const Rational& allowed) {
    if (a.*column == b.*column) {
      return false;
    }
    const Rational most =
        std::max(allowed, properties::floating_point_noise() * sum_of_sizes(a.*column));
    return !std::ranges::equal(a.*column, b.*column, [&](const Rational& x, const Rational& y) {
      return abs(x - y) <= most;
    });
  };
  return differs_in(&Answer::allocation, leeway.shares(1)) ||
         differs_in(&Answer::payments, leeway.payments(1, 0, sum_of_sizes(a.payments)));
}

DrawsLots::Place place_of(const RecordedAuction& auction) {
  return {auction.name, std::ranges::min(auction.lines)};
}

}  // namespace

DrawsLots::DrawsLots(const RecordedAuction& auction)
    : place(std::make_shared<const Place>(place_of(auction))) {}

void ProgramReport::Uncompared::add(const RecordedAuction& auction) {
  if (jobs++ == 0) {
    first = place_of(auction);
  }
}

/// A program is promised bids within the range.
Variant ProgramCheck::variant_of(const RecordedAuction& auction) {
  Variant variant{.origins = offers_in_range(auction.question)};
  variant.question = fitted(variant.origins.size() == auction.question.bids.size()
                                ? auction.question
                                : with_offers(auction.question, variant.origins),
                            subject_.traits().numbers);
  if (market_.about().sends_seed) {
    variant.question.seed = ++seeds_ % INT32_MAX;
  }
  return variant;
}

void ProgramCheck::ask_ahead(std::span<const RecordedAuction> auctions) {
  ahead_.clear();
  std::vector<Ask> asks;
  for (const RecordedAuction& auction : auctions) {
    const Question& question = ahead_.emplace_back(Asked{variant_of(auction)}).variant.question;
    if (!question.bids.empty()) {
      asks.push_back({&question});
    }
  }
  if (!has_answered_) {
    return;  // One that cannot start should fail once, and not twice.
  }
  try {
    std::vector<Answer> answers = subject_.answer_all(asks);
    auto answer = answers.begin();
    for (Asked& asked : ahead_) {
      if (!asked.variant.question.bids.empty()) {
        asked.answer = std::move(*answer++);
      }
    }
  } catch (const SubjectFailure&) {
    return;  // They are asked one by one, which shows the one at fault.
  }
}

std::optional<Answer> ProgramCheck::first_answer(const RecordedAuction& auction, Asked& asked) {
  const std::size_t offers = auction.question.bids.size();
  if (asked.answer || asked.variant.question.bids.empty()) {
    return asked.variant.restored(std::move(asked.answer).value_or(Answer{}), offers);
  }
  if (has_answered_ || report_.failed.jobs < failures_to_give_up ||
      seconds_failing_ < seconds_to_give_up) {
    const Clock clock;
    try {
      Answer answer = subject_.answer(asked.variant.question);
      has_answered_ = true;
      return asked.variant.restored(std::move(answer), offers);
    } catch (const SubjectFailure& failure) {
      seconds_failing_ += clock.now();
      if (!report_.failure) {
        report_.failure = {failure.what(), failure.request(), failure.error_output()};
      }
    }
  }
  report_.failed.add(auction);
  return std::nullopt;
}

/// For a question of our own making, which the program need not take.
std::optional<Answer> ProgramCheck::try_asking(const Variant& variant, std::size_t offers) {
  try {
    return variant.restored(subject_.answer(variant.question), offers);
  } catch (const SubjectFailure&) {
    return std::nullopt;
  }
}

/// Moving the bids moves the payments a little too, and by more if a tied bid is vast. To allow for
/// that would hide a skim. So they are moved twice as far as well, and the line through the two
/// answers is followed back to the tie.
std::optional<Answer> ProgramCheck::answer_at_the_tie(const Variant& asked, const Variant& nudged,
                                                      std::size_t offers) {
  Variant further = nudged;
  Question& question = further.question;
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    question.bids[offer] = std::clamp(2 * question.bids[offer] - asked.question.bids[offer],
                                      question.floor, question.ceiling);
  }
  std::optional<Answer> near = try_asking(nudged, offers);
  const std::optional<Answer> far = near ? try_asking(further, offers) : std::nullopt;
  if (!far) {
    return std::nullopt;
  }
  for (const auto column : {&Answer::allocation, &Answer::payments}) {
    for (std::size_t offer = 0; offer < offers; ++offer) {
      if (Rational& value = (*near.*column)[offer]; value != (*far.*column)[offer]) {
        value = rounded(2 * value - (*far.*column)[offer], digits_above_noise);
      }
    }
  }
  return near;
}

/// Keeps the answer that leaves the fewest findings, so that a tie adds none to a real one. True
/// if none is left.
bool ProgramCheck::keep_if_nearer(const RecordedAuction& auction, const Answer& answer,
                                  const Leeway& leeway, Differences& best) const {
  if (Differences other = differences(market_, auction, answer, leeway);
      other.findings.size() < best.findings.size()) {
    best = std::move(other);
  }
  return best.findings.empty();
}

/// False if nothing ties.
bool ProgramCheck::try_other_orders(const RecordedAuction& auction, const Variant& asked,
                                    const Answer& due, const Leeway& leeway, Differences& best) {
  const std::size_t further =
      std::min(further_orders, repeated_offers / asked.question.bids.size()) >>
      std::min<std::uint64_t>(report_.tied_and_differing / failures_to_halve, 32);
  const bool differs_in_shares =
      std::ranges::count(best.findings, "allocation", &OutcomeFinding::field) > 0;
  std::size_t tried = 0;
  for (const std::size_t more : {std::size_t{0}, differs_in_shares ? further : 0}) {
    const std::vector<Variant> variants = reorderings(market_, asked, auction.outcome, due, more);
    for (; tried < variants.size(); ++tried) {
      if (const std::optional<Answer> answer = try_asking(variants[tried], due.allocation.size());
          answer && keep_if_nearer(auction, *answer, leeway, best)) {
        return true;
      }
    }
  }
  return tried > 0;
}

/// A program that draws lots between equal bids is asked until it gives the recorded outcome. With
/// the bids moved apart it gives one order for certain, which counts once real draws span it.
void ProgramCheck::try_other_draws(const RecordedAuction& auction, const Variant& asked,
                                   const Answer& due, const Leeway& leeway, Differences& best) {
  const std::size_t offers = due.allocation.size();
  Draws draws(auction.question, leeway);
  std::optional<std::vector<Answer>> settled;
  bool varies = false;
  Variant reseeded = asked;
  // Some lots are rare, but only a program that is known to draw any is asked that often.
  const std::size_t rare =
      std::min(2 * first_repeats, repeated_offers / offers) >>
      std::min<std::uint64_t>(report_.tied_and_differing / failures_to_halve, 32);
  const std::size_t most = std::max(tie_draws + tie_draws_for_an_offer * offers, rare);
  for (std::size_t count = 1; count <= (varies || draws_lots_in_ties_ ? most : repeats_at_once);
       ++count) {
    reseeded.question.seed =
        asked.question.seed ? std::optional(++seeds_ % INT32_MAX) : std::nullopt;
    const std::optional<Answer> answer = try_asking(reseeded, offers);
    if (!answer || keep_if_nearer(auction, draws.aligned(*answer, auction.outcome), leeway, best)) {
      return;
    }
    draws.add(*answer);
    varies = varies || answers_differ(due, *answer, leeway);
    if (!varies || count % repeats_at_once != 0) {
      continue;
    }
    if (!settled) {
      settled.emplace();
      for (const Variant& nudged : nudgings(market_, asked, auction.outcome, due)) {
        if (std::optional<Answer> one = answer_at_the_tie(asked, nudged, offers)) {
          settled->push_back(*std::move(one));
        }
      }
    }
    const auto matches = [&](const Answer& one) {
      return draws.span(one) && keep_if_nearer(auction, one, leeway, best);
    };
    if (std::ranges::any_of(*settled, matches)) {
      return;
    }
  }
  // The records look like one more of very many outcomes, so their absence shows nothing.
  if (looks_for_lots_ && varies && draws.are_endless() && draws.span(auction.outcome)) {
    throw DrawsLots(auction);
  }
}

std::uint64_t ProgramCheck::repeats_for(const Variant& asked, bool differs) {
  const std::uint64_t most = repeated_offers / asked.question.bids.size();
  if (differs) {
    const std::uint64_t halvings = std::min<std::uint64_t>(differing_++, 32);
    return std::max(std::min(first_repeats, most) >> halvings, fewest_repeats);
  }
  if (report_.compared < first_spot_checks) {
    return std::clamp<std::uint64_t>(most, 1, repeats_at_once);
  }
  return report_.compared % spot_check_period == 0 ? 1 : 0;
}

/// An answer that differs from the first, under fresh seeds. `repeats` becomes how many were asked.
std::optional<Answer> ProgramCheck::another_answer(const Variant& variant, const Answer& first,
                                                   const Leeway& leeway, std::uint64_t& repeats) {
  const std::uint64_t wanted = std::exchange(repeats, 0);
  while (repeats < wanted && (repeats == 0 || seconds_repeating_ < seconds_for_repeats)) {
    std::vector<Ask> asks(std::min(wanted - repeats, repeats_at_once), {&variant.question});
    for (Ask& ask : asks) {
      ask.seed = variant.question.seed ? std::optional(++seeds_ % INT32_MAX) : std::nullopt;
    }
    const Clock clock;
    for (Answer& given : subject_.answer_all(asks)) {
      if (Answer answer = variant.restored(std::move(given), first.allocation.size());
          answers_differ(first, answer, leeway)) {
        return answer;
      }
    }
    seconds_repeating_ += clock.now();
    repeats += asks.size();
  }
  return std::nullopt;
}

/// A program that draws lots only between equal bids can be compared: it is steady once they are
/// moved apart.
void ProgramCheck::require_steady(const RecordedAuction& auction, const Variant& asked,
                                  const Answer& due, const Leeway& leeway, bool differs) {
  const std::uint64_t wanted = repeats_for(asked, differs);
  std::uint64_t repeats = wanted;
  if (const std::optional<Answer> other = another_answer(asked, due, leeway, repeats)) {
    const auto is_steady = [&](const Variant& variant) {
      const std::optional<Answer> answer = try_asking(variant, due.allocation.size());
      repeats = std::max(wanted, repeats_at_once);
      return answer && !another_answer(variant, *answer, leeway, repeats);
    };
    if (std::ranges::none_of(nudgings(market_, asked, due, *other), is_steady)) {
      throw DrawsLots(auction);
    }
    draws_lots_in_ties_ = true;
  }
  if (differs && report_.repeats == 0) {
    report_.repeats = repeats;
  }
}

/// Whether the answer would be another under another guess at an end of the range.
bool ProgramCheck::rests_on_a_guess(const RecordedAuction& auction, const Variant& asked,
                                    const Answer& due, const Leeway& leeway) {
  const auto changes_with = [&](const auto& edit) {
    Variant variant = asked;
    edit(variant.question);
    const std::optional<Answer> answer = try_asking(variant, due.allocation.size());
    return !answer || answers_differ(due, *answer, leeway);
  };
  const auto other_floor = [&](Question& question) {
    // If no negative bid won, the floor may have been the usual 0, which kept those bids out.
    bool may_be_zero = true;
    for (std::size_t offer = 0; offer < auction.question.bids.size(); ++offer) {
      may_be_zero = may_be_zero &&
                    (auction.question.bids[offer] >= 0 || auction.outcome.allocation[offer] <= 0);
    }
    question.floor = may_be_zero ? 0 : 2 * question.floor;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      if (question.bids[offer] < question.floor) {
        question.bids[offer] = question.floor;
        question.capacities[offer] = 0;
      }
    }
  };
  // The true ceiling may lie on either side of the guess, and cap a price only on one.
  const auto lower_ceiling = [](Question& question) {
    question.ceiling = std::max(std::ranges::max(question.bids), question.ceiling / 2);
  };
  if (auction.guesses_ceiling && (changes_with([](Question& question) { question.ceiling *= 2; }) ||
                                  changes_with(lower_ceiling))) {
    report_.without_ceiling.add(auction);
    return true;
  }
  if (auction.guesses_floor && changes_with(other_floor)) {
    report_.without_floor.add(auction);
    return true;
  }
  return false;
}

std::optional<Differences> ProgramCheck::compare(const RecordedAuction& auction,
                                                 const Leeway& leeway) {
  Asked asked = std::move(ahead_.front());
  ahead_.pop_front();
  const std::optional<Answer> due = first_answer(auction, asked);
  if (!due) {
    return std::nullopt;
  }
  Differences found = differences(market_, auction, *due, leeway);
  if (!asked.variant.question.bids.empty()) {
    const bool has_tie =
        !found.findings.empty() && try_other_orders(auction, asked.variant, *due, leeway, found);
    try {
      if (looks_for_lots_) {
        require_steady(auction, asked.variant, *due, leeway, !found.findings.empty());
      }
    } catch (const SubjectFailure& failure) {
      report_.failure = report_.failure.value_or(
          properties::Failure{failure.what(), failure.request(), failure.error_output()});
      report_.failed.add(auction);
      return std::nullopt;
    }
    if (has_tie && !found.findings.empty()) {
      try_other_draws(auction, asked.variant, *due, leeway, found);
    }
    report_.reranked += has_tie && found.findings.empty() ? 1 : 0;
    report_.tied_and_differing +=
        has_tie && std::ranges::count(found.findings, "allocation", &OutcomeFinding::field) > 0 ? 1
                                                                                                : 0;
    if (!found.findings.empty() && rests_on_a_guess(auction, asked.variant, *due, leeway)) {
      return std::nullopt;
    }
  }
  ++report_.compared;
  report_.declined += due->refusal ? 1 : 0;
  return found;
}

}  // namespace tducb::checker
