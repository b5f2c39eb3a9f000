#include "search/chance/recall.hpp"

#include <algorithm>

#include "search/chance/variation.hpp"

namespace tducb::checker {
namespace {

/// One question, and what a process that had seen its whole family said to it.
struct Recalled {
  Question question;
  std::size_t family = 0;  ///< The place of the first question about the same auction.
  std::optional<Answer> steady;
};

Rational as_planned(const Setup& setup, const Question& truth, const Rational& near) {
  const bool is_whole = setup.plan.prices == Prices::whole;
  return std::clamp(is_whole ? whole_part(near) : rounded(near, tuning::chosen_price_digits),
                    truth.floor, truth.ceiling);
}

/// The auction, and the same with one bidder's prices at its worst, better, and at its best. A
/// cache that overlooks that bidder's own price gives all four whatever it gave the first.
void add_family(const Setup& setup, const Question& truth, std::size_t bidder,
                std::vector<Recalled>& list) {
  const Offers own = offers_of(truth, bidder);
  const bool sells = setup.market.side(truth, own.first) == Side::sell;
  const Rational& best = sells ? truth.floor : truth.ceiling;
  std::vector<Rational> prices{as_planned(setup, truth, (best + truth.bids[own.first]) / 2)};
  if (!truth.run) {
    prices = {sells ? truth.ceiling : truth.floor, prices.front(), best};
  }
  const std::size_t family = list.size();
  list.push_back({truth, family});
  for (const Rational& price : prices) {
    Question varied = truth;
    std::fill_n(varied.bids.begin() + static_cast<std::ptrdiff_t>(own.first), own.count, price);
    list.push_back({prepared(setup.market, std::move(varied), setup.numbers()), family});
  }
}

/// An auction like this one that no search has asked, so that no cache can hold it yet.
Question unheard_of(const Setup& setup, Question truth) {
  const Rational middle = (truth.floor + truth.ceiling) / 2;
  for (Rational& bid : truth.bids) {
    bid = as_planned(setup, truth, bid + (middle - bid) / 7);
  }
  return prepared(setup.market, std::move(truth), setup.numbers());
}

std::vector<Ask> asks_of(std::span<const Recalled> list) {
  std::vector<Ask> asks;
  std::ranges::transform(list, std::back_inserter(asks),
                         [](const Recalled& entry) { return Ask{&entry.question}; });
  return asks;
}

/// Asks them all twice. Only an answer that came both times is worth comparing.
void take_answers(const Setup& setup, std::span<Recalled> list) {
  const std::vector<Ask> asks = asks_of(list);
  std::vector<Answer> first = setup.subject.answer_all(asks);
  const std::vector<Answer> second = setup.subject.answer_all(asks);
  for (std::size_t place = 0; place < list.size(); ++place) {
    if (!first[place].lapse &&
        !differ(first[place], second[place], setup.allowance(list[place].question))) {
      list[place].steady = std::move(first[place]);
    }
  }
}

/// Asks a fresh process the steady ones backwards, and looks into the answers that changed.
void ask_backwards(const Setup& setup, const std::vector<Recalled>& list, Draw& draw) {
  const std::vector<Ask> forwards = asks_of(list);
  std::vector<const Recalled*> asked;
  std::vector<Ask> backwards;
  for (std::size_t place = list.size(); place-- > 0;) {
    if (list[place].steady) {
      asked.push_back(&list[place]);
      backwards.push_back(forwards[place]);
    }
  }
  const std::vector<Answer> answers = setup.subject.answer_all(backwards);
  std::vector<const Recalled*> changed;
  for (std::size_t place = 0; place < asked.size() && changed.size() < tuning::changes_looked_into;
       ++place) {
    const Recalled& entry = *asked[place];
    // A tie may go another way in another process, and then nobody's utility changes.
    if (!utilities_differ(setup, entry.question, *entry.steady, answers[place])) {
      continue;
    }
    if (keeps_to(setup, entry.question, answers[place], tuning::steady_answers)) {
      changed.push_back(&entry);
    } else if (setup.behaviour.variations == 0) {
      // That was a rare draw, or a state that had not yet filled up as the used one has.
      note_variation(setup, {entry.question, &answers[place], &*entry.steady}, draw);
    }
  }
  for (const Recalled* entry : changed) {
    const auto after_family = std::ranges::upper_bound(list, entry->family, {}, &Recalled::family);
    const std::array<std::vector<Ask>, 3> pasts{
        {{forwards[entry->family]}, {Ask{&std::prev(after_family)->question}}, forwards}};
    blame_the_past(setup, entry->question, *entry->steady, pasts, draw);
  }
}

}  // namespace

void Recall::after_case(const Setup& setup, const Question& truth, const Answer& answer,
                        Draw& draw) {
  keep(setup, truth, answer);
  if (std::ranges::count(tuning::cases_before_recall, ++cases_) > 0) {
    compare(setup, draw);
  }
}

void Recall::after_search(const Setup& setup, Draw& draw) {
  if (cases_ > cases_when_compared_) {
    compare(setup, draw);
  }
}

void Recall::keep(const Setup& setup, const Question& truth, const Answer& answer) {
  Kept& added = kept_.emplace_back(Kept{truth, answer});
  const Rational least = setup.allowance(truth).share;
  if (const auto won = std::ranges::find_if(answer.allocation,
                                            [&](const Rational& share) { return share > least; });
      won != answer.allocation.end()) {
    added.winner = owner_of(truth, static_cast<std::size_t>(won - answer.allocation.begin()));
  }
  // The most useful come last, and so are asked first. Of equals, the early ones stay, since most
  // has happened since.
  std::ranges::stable_sort(kept_, {}, [](const Kept& kept) {
    return std::tuple(kept.winner.has_value(), bidder_count(kept.truth) > 1,
                      kept.truth.bids.size() <= tuning::small_auction);
  });
  const std::size_t most = truth.run ? 1 : tuning::recalled_auctions;
  if (kept_.size() > most) {
    const bool all_are_useful = kept_.front().winner && bidder_count(kept_.front().truth) > 1 &&
                                kept_.front().truth.bids.size() <= tuning::small_auction;
    kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(all_are_useful ? most / 2 : 0));
  }
}

void Recall::compare(const Setup& setup, Draw& draw) {
  // A pass needs the first comparison, so only later ones give way to a time limit.
  const bool is_first = state_ == State::pending;
  const double patience = is_first ? std::numeric_limits<double>::infinity()
                                   : tuning::restart_part * setup.clock.limit();
  if (!setup.subject.can_restart(patience)) {
    state_ = is_first ? State::impossible : state_;
    return;
  }
  std::vector<Recalled> list;
  std::vector<std::size_t> families;
  for (const Kept& kept : kept_) {
    families.push_back(list.size());
    add_family(setup, kept.truth, kept.winner.value_or(0), list);
  }
  take_answers(setup, list);
  for (std::size_t place = 0; place < kept_.size() && setup.behaviour.variations == 0; ++place) {
    const Recalled& now = list[families[place]];
    if (now.steady && differ(kept_[place].answer, *now.steady, setup.allowance(now.question))) {
      note_variation(setup, {now.question, &kept_[place].answer, &*now.steady, 2}, draw);
    }
  }
  // A "fresh" subject may be a copy of one that an earlier search has used, as in a notebook.
  if (is_first) {
    const std::size_t known = list.size();
    for (const Kept& kept : kept_) {
      add_family(setup, unheard_of(setup, kept.truth), kept.winner.value_or(0), list);
    }
    setup.subject.restart();
    take_answers(setup, std::span(list).subspan(known));
  }
  setup.subject.restart();
  ask_backwards(setup, list, draw);
  cases_when_compared_ = cases_;
  state_ = setup.subject.can_restart(std::numeric_limits<double>::infinity()) ? State::cleared
                                                                              : State::impossible;
}

}  // namespace tducb::checker
