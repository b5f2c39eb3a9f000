#include "results/doubts.hpp"

#include <algorithm>
#include <vector>

namespace tducb::checker {
namespace {

using DoubtKind = Doubt::Kind;

struct DoubtWords {
  DoubtKind kind;
  std::string_view name;
  std::string_view cause;  ///< The doubt's detail takes the place of "{}".
  std::string_view advice;
};

constexpr std::string_view on_left_out =
    "say which auctions it takes, with options such as --bidders and --quantities, or give your "
    "own with --auctions";
constexpr std::string_view too_noisy =
    "the answers vary so much that a gain of {} stake could have been missed, and a pass needs "
    "less than 10%";

const std::vector<DoubtWords>& doubt_words() {
  static const std::vector<DoubtWords> table{
      {DoubtKind::none, "none", ""},
      {DoubtKind::failed_fast, "failed-fast",
       "cut short by --fail-fast, after another law was violated",
       "leave that out to check this one"},
      {DoubtKind::mostly_failed, "mostly-failed",
       "most requests were left out, since the subject failed on them", on_left_out},
      {DoubtKind::mostly_skipped, "mostly-skipped", "most requests were skipped by the subject",
       on_left_out},
      {DoubtKind::no_case, "no-case", "nothing was checked"},
      {DoubtKind::no_case_in_time, "no-case-in-time",
       "nothing was checked: the search stopped before it had finished a case of this law",
       "give it more --seconds, or fewer --bidders"},
      {DoubtKind::nothing_to_try, "nothing-to-try",
       "nothing was checked: no case gave this law anything to try",
       "allow more --bidders, --prices or --offers, or --quantities that can be divided"},
      {DoubtKind::too_few_cases, "too-few-cases",
       "too little evidence: the search stopped after {}",
       "give it more --seconds or --processes, or fewer --bidders"},
      {DoubtKind::own_auctions_left, "own-auctions-left",
       "the search stopped before each of the given auctions was checked",
       "give it more --seconds"},
      {DoubtKind::memory_not_compared, "memory-not-compared",
       "the search stopped before it had compared a fresh process with a used one, so a memory of "
       "earlier questions could hide a flaw",
       "give it more --seconds"},
      {DoubtKind::no_trade, "no-trade",
       "nobody was ever allocated anything, which most often means a broken adapter",
       "check its replies, that --floor and --ceiling allow a trade, and that --tolerance is less "
       "than a share"},
      {DoubtKind::no_competition, "no-competition", "{}"},
      {DoubtKind::vast_tolerance, "vast-tolerance",
       "the tolerance was as large as all the money at stake, so nothing could fail",
       "lower --tolerance or --payment-tolerance, or raise --ceiling"},
      {DoubtKind::nothing_learnt, "nothing-learnt",
       "no index ever moved, so nothing was learnt and no lie could exploit that",
       "give a longer --horizon"},
      {DoubtKind::noisy, "noisy", too_noisy,
       "have the subject answer with its expected shares and payments"},
      {DoubtKind::noisy_for_the_cases, "noisy-for-the-cases", too_noisy,
       "give it more --cases, or have the subject answer with its expected shares and payments"},
      {DoubtKind::noisy_for_the_time, "noisy-for-the-time", too_noisy,
       "give it more --seconds, or have the subject answer with its expected shares and payments"},
      {DoubtKind::remembers, "remembers",
       "the subject's answer depends on the question before, so its answers cannot be compared",
       "make it forget between requests"},
      {DoubtKind::recorded, "recorded", "{}"},
      {DoubtKind::not_surveyed, "not-surveyed",
       "the search stopped before it had looked at the auctions that its fit leaves out",
       "give it more --seconds"},
      {DoubtKind::mean_unconfirmed, "mean-unconfirmed",
       "a mean excess of about {} could not confirm it"},
      {DoubtKind::not_asked_again, "not-asked-again",
       "a suspected violation could not be asked again: {}"},
      {DoubtKind::not_repeated, "not-repeated",
       "one answer broke the law, but asking again did not bring it back"},
      {DoubtKind::not_confirmed, "not-confirmed",
       "the search saw a violation that the subject does not confirm"},
      {DoubtKind::scenario_cut_short, "scenario-cut-short",
       "the scenario was cut short, or has no job that the law applies to"},
      {DoubtKind::out_of_time, "out-of-time",
       "the search stopped before a suspected violation could be confirmed",
       "give it more --seconds"},
      {DoubtKind::declined_unchecked, "declined-unchecked", "{}, so it went unchecked there"},
      {DoubtKind::declined, "declined", "{}"},
      {DoubtKind::memory_or_chance, "memory-or-chance",
       "two answers to one question differed, and the search stopped before it could tell chance "
       "from a memory of other questions",
       "give it more --seconds"},
      {DoubtKind::memory_shown, "memory-shown", "{}"},
      {DoubtKind::subject_failed, "subject-failed", "the subject failed"}};
  return table;
}

const DoubtWords& words_for(DoubtKind kind) {
  return *std::ranges::find(doubt_words(), kind, &DoubtWords::kind);
}

}  // namespace

std::string describe(const Doubt& doubt) {
  std::string text(words_for(doubt.kind).cause);
  if (const std::size_t gap = text.find("{}"); gap != std::string::npos) {
    text.replace(gap, 2, doubt.detail);
  }
  const std::string advice = advice_on(doubt);
  return advice.empty() ? text : text + "; " + advice;
}

std::string advice_on(const Doubt& doubt) {
  return doubt.advice.empty() ? std::string(words_for(doubt.kind).advice) : doubt.advice;
}

std::string_view name(DoubtKind kind) { return words_for(kind).name; }

DoubtKind doubt_named(std::string_view name) {
  const auto found = std::ranges::find(doubt_words(), name, &DoubtWords::name);
  return found == doubt_words().end() ? DoubtKind::recorded : found->kind;
}

}  // namespace tducb::checker
