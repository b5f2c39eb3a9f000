// Buyers bid for sets of items. A bidder's offers are alternatives: it wins at most one.
// Under --additive, it may win any of them together.
#include <algorithm>
#include <map>
#include <set>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using Items = std::set<std::size_t>;

/// The best welfare takes a table with an entry for each set of items.
constexpr std::size_t most_optimized_items = 16;

bool covers(const Items& items, const std::vector<std::size_t>& bundle) {
  return std::ranges::all_of(bundle, [&](std::size_t item) { return items.contains(item); });
}

/// A share is all of a bundle, rounding apart. A smaller one is a chance of getting it.
bool is_outright(const Rational& share) { return share > reference::fraction(999'999, 1'000'000); }

Items items_won(const Holding& holding) {
  Items items;
  for (std::size_t place = 0; place < holding.offers.size(); ++place) {
    if (is_outright(holding.shares[place])) {
      const std::vector<std::size_t>& bundle = holding.asked.bundles[holding.offers[place]];
      items.insert(bundle.begin(), bundle.end());
    }
  }
  return items;
}

rc::Gen<std::vector<std::size_t>> some_items(std::size_t items, int chance) {
  return rc::gen::exec([=] {
    Items bundle{*gen::below(items)};
    for (std::size_t item = 0; item < items; ++item) {
      if (*gen::percent(chance)) {
        bundle.insert(item);
      }
    }
    return std::vector(bundle.begin(), bundle.end());
  });
}

void remove_item(Question& question, std::size_t item) {
  --question.items;
  for (std::vector<std::size_t>& bundle : question.bundles) {
    std::erase(bundle, item);
    std::ranges::for_each(bundle, [item](std::size_t& other) { other -= other > item ? 1 : 0; });
  }
}

std::vector<Field> bundle_fields() {
  return {{.name = "items",
           .member = OneCount{&Request::items, &DoubleRequest::items},
           .sizes = &Plan::items,
           .help = "bundles: how many (1..5)",
           .phrase =
               [](const Request& request) { return counted(request.items, "item") + ", from 0"; }},
          {.name = "bundles",
           .member = SetList{&Request::bundles, &DoubleRequest::bundles},
           .column = "bundle",
           .heading = "items"}};
}

enum class Valuation { best_offer, sum_of_offers };

class Bundles : public Market {
 public:
  explicit Bundles(Valuation valuation)
      : Market({.name = "bundles",
                .summary = "Buyers bid for sets of items",
                .side = Side::buy,
                .fields = bundle_fields(),
                .several_offers = true,
                .bidders = {1, 6},
                .is_additive = valuation == Valuation::sum_of_offers,
                .ladders = {{.size = &Plan::items,
                             .steps = {6, 7, 8, 9, 10, 11, 12, 13, 16, 17, 20, 24},
                             .is_dear = true},
                            {.size = &Plan::bidders,
                             .steps = {7, 8, 9, 10, 11, 12, 13, 16, 17},
                             .is_dear = true}},
                .priced = "a whole bundle"}) {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return rc::gen::exec([this, &plan, shape] {
      Question question = *gen::offers(*this, plan, shape);
      question.items = *gen::count(plan.items.value_or(Range<std::size_t>{1, 5}));
      // With complements, one bidder wants everything, and the others want its parts.
      const bool complements = *gen::percent(25);
      const std::size_t greedy = *gen::below(bidder_count(question));
      const int chance = complements ? 0 : *rc::gen::element(0, 20, 20, 50);
      for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
        const bool wants_all = complements && offer == offers_of(question, greedy).first;
        question.bundles.push_back(*some_items(question.items, wants_all ? 100 : chance));
      }
      gen::order_prices(question, Side::buy);
      return question;
    });
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    if (question.bundles.empty() || question.items == 0) {
      return "the items or the bundles are missing";
    }
    for (std::size_t offer = 0; offer < question.bundles.size(); ++offer) {
      const Items items(question.bundles[offer].begin(), question.bundles[offer].end());
      if (items.empty() || items.size() < question.bundles[offer].size() ||
          *items.rbegin() >= question.items) {
        return "bundles[" + std::to_string(offer) +
               "] must name one or more different items, from 0 to " +
               std::to_string(question.items - 1);
      }
    }
    return fault_unless_units(question);
  }

  /// Without a count, the items are those up to the last that anyone names.
  void infer(Question& question) const override {
    if (question.items > 0) {
      return;
    }
    for (const std::vector<std::size_t>& bundle : question.bundles) {
      for (const std::size_t item : bundle) {
        question.items = std::max(question.items, item + 1);
      }
    }
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    std::map<std::size_t, Items> wanting;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      for (const std::size_t item : question.bundles[offer]) {
        wanting[item].insert(owner_of(question, offer));
      }
    }
    const auto is_shared = [&](std::size_t item) { return wanting[item].size() > 1; };
    return usual_kinds(
        question,
        {{"an item that nobody wants", wanting.size() < question.items},
         {"everyone wins",
          std::ranges::none_of(wanting, [](const auto& item) { return item.second.size() > 1; })},
         {"complements", std::ranges::any_of(question.bundles, [&](const auto& bundle) {
            return std::ranges::count_if(bundle, is_shared) > 1;
          })}});
  }

  [[nodiscard]] Edits simplifications(const Question& truth) const override {
    Edits edits;
    for (std::size_t item = truth.items; item-- > 0;) {
      edits.emplace_back([item](Question& question) { remove_item(question, item); });
    }
    for (const std::vector<std::size_t>& from :
         std::set(truth.bundles.begin(), truth.bundles.end())) {
      for (const std::size_t item : from) {
        std::vector<std::size_t> to = from;
        std::erase(to, item);
        edits.emplace_back(
            [from, to](Question& question) { std::ranges::replace(question.bundles, from, to); });
      }
    }
    return edits;
  }

  /// A set of items is worth the best true offer that it contains, or nothing.
  [[nodiscard]] std::vector<Rational> valued(const Holding& holding) const override {
    const Offers own = offers_of(holding.truth, holding.bidder);
    std::vector<Rational> quantities(own.count);
    const auto value = [&](const Items& items, const Rational& chance) {
      const auto wanted = own.in(holding.truth.bundles);
      const auto best =
          std::ranges::find_if(wanted, [&](const auto& bundle) { return covers(items, bundle); });
      if (best != wanted.end()) {
        quantities[static_cast<std::size_t>(best - wanted.begin())] += chance;
      }
    };
    const auto outright = std::ranges::count_if(holding.shares, is_outright);
    if (outright > 1) {
      value(items_won(holding), 1);
    }
    for (std::size_t place = 0; place < holding.offers.size(); ++place) {
      if (!holding.shares[place].is_zero() &&
          (outright <= 1 || !is_outright(holding.shares[place]))) {
        const std::vector<std::size_t>& bundle = holding.asked.bundles[holding.offers[place]];
        value({bundle.begin(), bundle.end()}, holding.shares[place]);
      }
    }
    return quantities;
  }

  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override {
    std::map<std::size_t, Rational> times_given;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      for (const std::size_t item : question.bundles[offer]) {
        times_given[item] += answer.allocation[offer];
      }
    }
    for (const auto& [item, times] : times_given) {
      if (times - 1 > allowance.share) {
        return {times - 1,
                allowance.share,
                1,
                {},
                [text = "item " + std::to_string(item) + " is given out " + apart(times, 1).first +
                        " times"] { return text; }};
      }
    }
    for (std::size_t bidder = 0; bidder < bidder_count(question) && !about().is_additive;
         ++bidder) {
      if (const Rational won = sum(offers_of(question, bidder).in(answer.allocation));
          won - 1 > allowance.share) {
        return {won - 1,
                allowance.share,
                1,
                {bidder},
                [text = bidder_name(*this, question, bidder) + " wins " + apart(won, 1).first +
                        " of its offers, which are alternatives"] { return text; }};
      }
    }
    return {};
  }

  [[nodiscard]] std::string why_no_optimum(const Plan& plan) const override {
    std::size_t items = plan.items ? plan.items->most : 0;
    for (const OwnAuction& auction : plan.auctions) {
      items = std::max(items, auction.request.items);
    }
    return items > most_optimized_items ? "tries every set of items, so it takes at most " +
                                              std::to_string(most_optimized_items) + " of them"
                                        : "";
  }

  /// Bidder by bidder, the most welfare for each set of items that can be taken.
  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    std::map<std::uint64_t, Rational> best{{0, 0}};
    for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
      std::map<std::uint64_t, Rational> before = best;
      for (const std::size_t offer : offers_of(question, bidder).places()) {
        if (about().is_additive) {
          before = best;
        }
        std::uint64_t wanted = 0;
        for (const std::size_t item : question.bundles[offer]) {
          wanted |= std::uint64_t{1} << item;
        }
        for (const auto& [taken, total] : before) {
          if ((taken & wanted) == 0) {
            best[taken | wanted] = std::max(best[taken | wanted], total + question.bids[offer]);
          }
        }
      }
    }
    const auto top =
        std::ranges::max_element(best, {}, [](const auto& entry) { return entry.second; });
    return welfare_lost(*this, question, answer, top->second, allowance);
  }

  [[nodiscard]] std::string describe(const Holding& holding,
                                     const std::string& share) const override {
    const Items items = items_won(holding);
    return items.empty() && share != "0" ? "a share of " + share
                                         : items_text({items.begin(), items.end()});
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    Picture picture{"Who wants which items, at the true values", "item",
                    "value of the whole bundle"};
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      if (owner_of(question, offer) == picture.curves.size()) {
        picture.curves.push_back(
            {bidder_name(*this, question, picture.curves.size()), {}, Picture::Stroke::dots});
      }
      for (const std::size_t item : question.bundles[offer]) {
        picture.curves.back().points.push_back(
            {static_cast<double>(item), reference::to_double(question.bids[offer])});
      }
    }
    return picture;
  }
};

class AdditiveBundles final : public Bundles {
 public:
  AdditiveBundles() : Bundles(Valuation::sum_of_offers) {}

  /// Each offer is for one item. Unless the plan says how many offers there are, every bidder makes
  /// one for each item, in order, which is the matrix that a learnt auction takes.
  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return rc::gen::exec([this, &plan, shape] {
      const std::size_t fewest = plan.offers ? plan.offers->least : 1;
      const std::size_t items = *gen::count(
          plan.items.value_or(Range<std::size_t>{fewest, std::max<std::size_t>(fewest, 5)}));
      const Range<std::size_t> each = plan.offers.value_or(Range<std::size_t>{items, items});
      Plan sized = plan;
      sized.offers = {std::min(each.least, items), std::min(each.most, items)};
      Question question = *gen::offers(*this, sized, shape);
      question.items = items;
      if (question.owners.empty()) {
        question.owners = Offers{0, question.bids.size()}.places();
      }
      for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
        std::vector<std::size_t> wanted = Offers{0, items}.places();
        while (wanted.size() > offers_of(question, bidder).count) {
          wanted.erase(wanted.begin() + static_cast<std::ptrdiff_t>(*gen::below(wanted.size())));
        }
        for (const std::size_t item : wanted) {
          question.bundles.push_back({item});
        }
      }
      return question;
    });
  }

  /// A true offer counts for the share that was won on it. What was won on an offer that is no true
  /// one is a heap of items, which go to the true offers that they cover, the best first.
  [[nodiscard]] std::vector<Rational> valued(const Holding& holding) const override {
    const Offers own = offers_of(holding.truth, holding.bidder);
    const auto wanted = own.in(holding.truth.bundles);
    std::vector<Rational> quantities(own.count);
    std::map<std::size_t, Rational> heap;
    for (std::size_t place = 0; place < holding.offers.size(); ++place) {
      const std::vector<std::size_t>& bundle = holding.asked.bundles[holding.offers[place]];
      if (place < own.count && bundle == wanted[place]) {
        quantities[place] = holding.shares[place];
        continue;
      }
      for (const std::size_t item : bundle) {
        heap[item] += holding.shares[place];
      }
    }
    std::vector<std::size_t> steps = Offers{0, heap.empty() ? 0 : own.count}.places();
    std::ranges::stable_sort(steps, std::greater<>(), [&](std::size_t step) {
      return holding.truth.bids[own.first + step];
    });
    for (const std::size_t step : steps) {
      Rational covered = std::max(1 - quantities[step], Rational(0));
      for (const std::size_t item : wanted[step]) {
        covered = std::min(covered, heap[item]);
      }
      for (const std::size_t item : wanted[step]) {
        heap[item] -= covered;
      }
      quantities[step] += covered;
    }
    return quantities;
  }

  /// An item goes together with the offers for it, so that a matrix of bids stays one.
  [[nodiscard]] Edits simplifications(const Question& truth) const override {
    Edits edits;
    for (std::size_t item = truth.items; item-- > 0;) {
      edits.emplace_back([item](Question& question) {
        Question rest = without_offers(question);
        for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
          std::vector<std::size_t> kept = offers_of(question, bidder).places();
          std::erase_if(kept,
                        [&](std::size_t at) { return question.bundles[at] == std::vector{item}; });
          if (kept.empty()) {
            return;
          }
          add_bidder(rest, question, kept);
        }
        question = std::move(rest);
        remove_item(question, item);
      });
    }
    return edits;
  }
};

}  // namespace

const Market& bundles_market() {
  static const Bundles market(Valuation::best_offer);
  return market;
}

const Market& additive_bundles_market() {
  static const AdditiveBundles market;
  return market;
}

}  // namespace tducb::checker
