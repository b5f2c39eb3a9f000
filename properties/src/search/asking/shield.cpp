#include "search/asking/shield.hpp"

#include <algorithm>
#include <cmath>

namespace tducb::checker {
namespace {

/// Whether the failure is tried again, after it was foreseen in so many cases. That thins out.
bool is_time_to_retry(const Lapse& lapse, std::uint64_t cases) {
  const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(cases)));
  return lapse.kind == Lapse::Kind::crash && cases > 1 && root * root == cases;
}

/// A bisection to a fixed width never ends there, since doubles are further apart than that.
bool has_huge_prices(const Question& question) {
  return price_scale(question) > tuning::most_ordinary_price;
}

}  // namespace

Shield::Shield(Subject& subject, const Market& market)
    : Subject(subject.traits()), subject_(subject), market_(market) {
  subject.return_lapses();
}

Answer Shield::answer(const Question& question) {
  return std::move(answer_all(std::array{Ask{&question}}).front());
}

std::vector<Answer> Shield::answer_all(std::span<const Ask> asks) {
  return serve({asks.size(), [&](std::size_t place) { return *asks[place].question; },
                [&](std::size_t place) { return asks[place].question->bids.size(); },
                [&](std::size_t first, std::size_t count) {
                  return subject_.answer_all(asks.subspan(first, count));
                }});
}

std::vector<Answer> Shield::probe(const Question& question, std::size_t offer,
                                  std::span<const Rational> bids) {
  return serve({bids.size(),
                [&](std::size_t place) {
                  Question varied = question;
                  varied.bids[offer] = bids[place];
                  return varied;
                },
                [&](std::size_t) { return offers_of(question, owner_of(question, offer)).count; },
                [&](std::size_t first, std::size_t count) {
                  return subject_.probe(question, offer, bids.subspan(first, count));
                }});
}

std::vector<Answer> Shield::serve(const Requests& requests) {
  std::vector<Answer> answers;
  answers.reserve(requests.count);
  const std::uint64_t most_crashes = crashes_ + tuning::crashes_in_a_batch;
  const std::uint64_t hangs_before = hangs_;
  while (answers.size() < requests.count) {
    // The requests up to the next that is not worth sending.
    const std::size_t first = answers.size();
    std::shared_ptr<const Lapse> spared =
        crashes_ >= most_crashes || hangs_ > hangs_before ? last_dear_ : nullptr;
    std::size_t end = last_dear_ ? first : requests.count;
    while (!spared && end < requests.count) {
      spared = foreseen(requests.at(end));
      end += spared ? 0 : 1;
    }
    for (Answer& answer : end > first ? requests.send(first, end - first) : std::vector<Answer>{}) {
      const bool is_dear = answer.lapse && answer.lapse->is_dear();
      has_answered_ = has_answered_ || !is_dear;
      widest_answer_ = std::max(widest_answer_, answer.lapse ? 0 : answer.allocation.size());
      dear_in_a_row_ = is_dear ? dear_in_a_row_ + 1 : 0;
      if (last_dear_ || is_dear) {
        learn(requests.at(answers.size()), answer);
      }
      answers.push_back(std::move(answer));
    }
    if (spared && answers.size() == end) {
      answers.push_back(unanswered(requests.width(end), spared));
    }
  }
  return answers;
}

Shield::Marks Shield::marks_of(const Question& question) const {
  const Rational* target = target_of(question);
  std::vector<bool> present{
      std::ranges::any_of(question.bids, &Rational::is_zero),
      !std::ranges::all_of(question.bids, is_whole),
      !std::ranges::all_of(question.capacities, is_whole),
      std::ranges::count(question.capacities, 1) < std::ssize(question.capacities),
      target != nullptr && !is_whole(*target),
      target != nullptr && *target != 1,
      has_huge_prices(question),
      question.bids.size() > tuning::small_auction};
  std::ranges::transform(market_.kinds(question), std::back_inserter(present), &Kind::present);
  Marks marks = 0;
  for (std::size_t bit = 0; bit < present.size(); ++bit) {
    marks |= present[bit] ? Marks{1} << bit : 0;
  }
  return marks;
}

std::shared_ptr<const Lapse> Shield::foreseen(const Question& question) {
  if (crowd_hang_ && question.bids.size() > tuning::offers_after_a_hang) {
    return crowd_hang_;
  }
  const Marks unanswered_marks = marks_of(question) & ~answered_;
  for (auto& [marks, blame] : blame_) {
    const bool is_hang = blame.lapse->kind == Lapse::Kind::hang;
    if ((marks & unanswered_marks) == marks &&
        blame.failures >= (is_hang ? tuning::hangs_to_foresee : tuning::crashes_to_foresee)) {
      const bool is_new_case = std::exchange(blame.last_case, case_) != case_;
      return is_new_case && is_time_to_retry(*blame.lapse, ++blame.spared_cases) ? nullptr
                                                                                 : blame.lapse;
    }
  }
  return nullptr;
}

void Shield::learn(const Question& question, const Answer& answer) {
  const Marks marks = marks_of(question);
  if (!answer.lapse || !answer.lapse->is_dear()) {
    answered_ |= answer.lapse ? 0 : marks;
    return;
  }
  last_dear_ = answer.lapse;
  const bool is_hang = answer.lapse->kind == Lapse::Kind::hang;
  ++(is_hang ? hangs_ : crashes_);
  if (is_hang && question.bids.size() > std::max(tuning::small_auction, widest_answer_) &&
      !has_huge_prices(question)) {
    crowd_hang_ = answer.lapse;
  } else if (const Marks suspects = marks & ~answered_; suspects != 0) {
    Blame& blame = blame_[suspects];
    blame.lapse = answer.lapse;
    blame.failures += std::exchange(blame.last_case, case_) != case_ || is_hang ? 1 : 0;
  }
}

std::shared_ptr<const Lapse> Shield::reason_to_give_up(Crashes crashes) const {
  const bool is_hopeless = hangs_ >= (has_answered_ ? tuning::most_hangs : 1) ||
                           dear_in_a_row_ >= tuning::most_crashes_in_a_row ||
                           (crashes == Crashes::limited && crashes_ >= tuning::most_crashes);
  return is_hopeless ? last_dear_ : nullptr;
}

void Shielded::begin_case() const {
  for (const std::unique_ptr<Shield>& shield : shields_) {
    shield->begin_case();
    shield->resume();
  }
}

std::shared_ptr<const Lapse> Shielded::reason_to_give_up(const Plan& plan) const {
  const auto crashes = plan.skip_errors ? Shield::Crashes::borne : Shield::Crashes::limited;
  for (const std::unique_ptr<Shield>& shield : shields_) {
    if (std::shared_ptr<const Lapse> last = shield->reason_to_give_up(crashes)) {
      return last;
    }
  }
  return nullptr;
}

std::uint64_t Shielded::crashes() const {
  std::uint64_t all = 0;
  for (const std::unique_ptr<Shield>& shield : shields_) {
    all += shield->crashes();
  }
  return all;
}

bool Shielded::has_hung() const { return std::ranges::any_of(shields_, &Shield::has_hung); }

Subject* Shielded::behind_shield(Subject* bare, const Market& market) {
  return bare == nullptr || bare->traits().deterministic
             ? bare
             : shields_.emplace_back(std::make_unique<Shield>(*bare, market)).get();
}

}  // namespace tducb::checker
