#include "laws/incentives.hpp"

#include <algorithm>

#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

using reference::to_readable;

/// One liar, when truthful and when it lies.
struct Comparison {
  Comparison(const Answered& seen, std::size_t who)
      : liar(who),
        truthful(position_in(seen.setup.market, seen.witness.truth, who, seen.answer)),
        lying(position_in(seen.setup.market, seen.witness, who, *seen.other)),
        gain(lying.utility - truthful.utility),
        allowed(allowed_gain(seen.allowance, std::max(truthful.share, lying.share),
                             std::max(truthful.offers.size(), lying.offers.size()))) {}

  std::size_t liar;
  Position truthful;
  Position lying;
  Rational gain;
  Rational allowed;
};

std::string when(const Jobs& lying, std::uint64_t jobs) {
  if (lying.first == 1 && lying.last >= jobs) {
    return " in every job";
  }
  return lying.first == lying.last ? " in job " + std::to_string(lying.first) + " alone"
                                   : " in jobs " + std::to_string(lying.first) + " to " +
                                         std::to_string(std::min(lying.last, jobs));
}

class Story {
 public:
  Story(const Market& market, const Witness& witness)
      : market_(market), witness_(witness), truth_(witness.truth), lie_(*witness.lie) {}

  [[nodiscard]] std::string of_one(const Comparison& one) const {
    if (truth_.run) {
      constexpr int digits = 7;
      return who(one) + "; " + deed(one) + " earns " + to_readable(one.gain, digits) +
             " more over " + std::to_string(truth_.run->jobs) +
             (truth_.run->jobs == 1 ? " job: " : " jobs: ") +
             to_readable(one.lying.utility, digits) + ", against " +
             to_readable(one.truthful.utility, digits) + " when truthful";
    }
    const auto [paid, paid_lying] = apart(one.truthful.payment, one.lying.payment);
    const auto [share, share_lying] = apart(one.truthful.share, one.lying.share);
    std::string held = market_.describe(
        {truth_, one.liar, truth_, one.truthful.offers, one.truthful.shares}, share);
    held = held.ends_with(" of " + share) ? share : held;
    return who(one) + "; " + deed(one) + " earns " + to_readable(one.gain) + " more: it " +
           (buys(one) ? "pays " : "is paid ") + paid_lying + " for " +
           market_.describe({truth_, one.liar, lie_, one.lying.offers, one.lying.shares},
                            share_lying) +
           ", against " + paid + " for " + held + " when truthful";
  }

  [[nodiscard]] std::string of_group(const std::vector<Comparison>& group) const {
    std::vector<std::string> names;
    std::string details;
    Rational total;
    for (const Comparison& one : group) {
      names.push_back(bidder_name(market_, truth_, one.liar));
      details += (details.empty() ? "" : "; ") + who(one) + ", and " +
                 (keeps_its_bids(one) ? "staying truthful" : deed(one)) +
                 (one.gain < 0 ? " loses " : " gains ") + to_readable(abs(one.gain));
      total += one.gain;
    }
    return listed(names) + " gain " + to_readable(total) + " together: " + details;
  }

 private:
  [[nodiscard]] bool buys(const Comparison& one) const {
    return market_.side(truth_, one.truthful.offers.front()) == Side::buy;
  }

  /// With what each is for: "30 for 2", "30 for items {0, 1}".
  [[nodiscard]] static std::string offers_text(const Question& question, Offers offers) {
    std::vector<std::string> texts;
    for (const std::size_t offer : offers.places()) {
      std::string text = to_readable(question.bids[offer], 17);
      if (!question.bundles.empty()) {
        text += " for " + items_text(question.bundles[offer]);
      } else {
        text += " for " + to_readable(question.capacities[offer], 17);
      }
      texts.push_back(std::move(text));
    }
    return listed(texts, ", then ");
  }

  [[nodiscard]] bool keeps_its_bids(const Comparison& one) const {
    return std::ranges::equal(offers_of(truth_, one.liar).in(truth_.bids),
                              offers_of(lie_, one.liar).in(lie_.bids));
  }

  [[nodiscard]] bool changes_only_a_price(const Comparison& one) const {
    return one.truthful.offers.size() == 1 && one.lying.offers.size() == 1 &&
           truth_.capacities[one.truthful.offers[0]] == lie_.capacities[one.lying.offers[0]];
  }

  [[nodiscard]] std::string who(const Comparison& one) const {
    std::string name = bidder_name(market_, truth_, one.liar);
    const Offers own = offers_of(truth_, one.liar);
    if (truth_.run && truth_.scripts[own.first].costs.size() > 1) {
      return name;
    }
    const bool is_simple = truth_.bundles.empty() && (truth_.run || changes_only_a_price(one));
    const std::string verb = !buys(one) ? " costs " : is_simple ? " values it at " : " would give ";
    const Rational& other = lie_.bids[one.lying.offers[0]];
    return name + verb +
           (is_simple ? apart(truth_.bids[own.first], other).first : offers_text(truth_, own));
  }

  [[nodiscard]] std::string deed(const Comparison& one) const {
    const std::size_t first = one.lying.offers.front();
    if (truth_.run && one.lying.offers.size() > 1) {
      const Jobs& second = lie_.scripts[one.lying.offers[1]].present;
      return second.first > 1
                 ? "coming back under a new name in job " + std::to_string(second.first)
                 : "working under " + counted(one.lying.offers.size(), "name");
    }
    if (truth_.run) {
      const Script& script = lie_.scripts[first];
      return "bidding " + to_readable(script.false_bid.value()) +
             when(script.lying, truth_.run->jobs);
    }
    if (truth_.bundles.empty() && changes_only_a_price(one)) {
      return "bidding " + apart(truth_.bids[one.truthful.offers[0]], lie_.bids[first]).second;
    }
    std::vector<std::string> names;
    for (std::size_t name = 0; name < witness_.names.size(); ++name) {
      if (witness_.names[name] == one.liar) {
        names.push_back(offers_text(lie_, offers_of(lie_, name)));
      }
    }
    return names.size() == 1 ? "bidding " + names[0]
                             : "bidding under " + counted(names.size(), "name") + " (" +
                                   listed(names, ", and ") + ')';
  }

  const Market& market_;
  const Witness& witness_;
  const Question& truth_;
  const Question& lie_;
};

/// What a group of liars is judged by.
enum class Counted { total, least };

/// The explanation refers to the witness, which must still be there when it is called.
Measure gain_of(const Answered& seen, Counted counted) {
  std::vector<Comparison> group;
  Measure measured{.focus = {seen.witness.liars.front()}};
  Rational held;
  for (const std::size_t liar : seen.witness.liars) {
    const Comparison& one = group.emplace_back(seen, liar);
    held = std::max({held, one.truthful.share, one.lying.share});
    if (counted == Counted::total) {
      measured.amount += one.gain;
      measured.allowed += one.allowed;
    } else if (group.size() == 1 || one.gain - one.allowed < measured.amount - measured.allowed) {
      measured.amount = one.gain;
      measured.allowed = one.allowed;
    }
  }
  measured.scale = seen.allowance.stake * seen.allowance.stretch(held);
  measured.explain = [story = Story(seen.setup.market, seen.witness), group = std::move(group)] {
    return group.size() == 1 ? story.of_one(group.front()) : story.of_group(group);
  };
  return measured;
}

}  // namespace

Measure total_gain(const Answered& seen) { return gain_of(seen, Counted::total); }

Measure least_gain(const Answered& seen) { return gain_of(seen, Counted::least); }

Rational allowed_gain(const Allowance& allowance, const Rational& held, std::size_t offers) {
  // Each payment may be out, in the truth and in the lie.
  return allowance.gain * allowance.stretch(held) + allowance.payment * (2 * offers);
}

std::string needs_one_auction(const Market& market, const Plan& /*plan*/) {
  return market.about().has_runs ? "is about one auction, and not a run of jobs" : "";
}

std::string needs_rounds(const Market& market, const Plan& /*plan*/) {
  return market.about().has_runs ? ""
                                 : "spans several jobs, so it applies only to a built-in "
                                   "mechanism, or with --market rounds";
}

std::string needs_own_quantities(const Market& market, const Plan& /*plan*/) {
  return market.about().capacities == Capacities::chosen ||
                 std::ranges::any_of(market.about().fields, &Field::holds<SetList>)
             ? ""
             : "needs bidders who choose their own quantities or bundles";
}

}  // namespace tducb::checker
