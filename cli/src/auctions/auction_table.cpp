#include "auctions/auction_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/request.hpp"
#include "tables/bid_rules.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::Field;
using checker::Question;
using checker::Side;
using reference::Rational;

/// One auction, while it is put together.
class Assembly {
 public:
  Assembly(const OfferRows& table, std::uint64_t number)
      : table_(table),
        csv_(table.csv()),
        market_(table.market()),
        rows_(table.rows_of(number)),
        auction_{.name = std::string(rows_.front().text(offer_column::job)),
                 .question = market_.question()} {}

  checker::RecordedAuction finish() && {
    require_one_name();
    order_rows();
    Question& question = auction_.question;
    for (const OfferRow* row : order_) {
      auction_.lines.push_back(row->line());
      question.bids.push_back(row->number(offer_column::bid));
      // The capacities of an ad follow from the slots, and records may have rounded them.
      if (csv_.has(offer_column::capacity) &&
          (!table_.use().is_records ||
           market_.about().capacities != checker::Capacities::derived)) {
        question.capacities.push_back(row->number(offer_column::capacity));
      }
    }
    for (std::size_t column = offer_column::fields; const Field& field : market_.about().fields) {
      read_field(field, column++);
    }
    read_range();
    apply_defaults(question, market_, table_.plan());
    question.others = table_.others_in(order_);
    if (table_.use().is_records) {
      read_outcome();
    }
    return std::move(auction_);
  }

 private:
  void require_one_name() const {
    for (const OfferRow& row : rows_) {
      if (row.text(offer_column::job) != auction_.name) {
        csv_.refuse_at(row.line(), offer_column::job,
                       fmt::format("{} is written {} on line {}; write a job's name one way",
                                   in_quotes(row.text(offer_column::job)), in_quotes(auction_.name),
                                   rows_.front().line()));
      }
    }
  }

  [[nodiscard]] Side side_of(const OfferRow& row) const {
    const std::optional<std::size_t> column = table_.side_column();
    if (!column) {
      return market_.about().side;
    }
    return row.text(*column) == "buy" ? Side::buy : Side::sell;
  }

  /// The places of each bidder's rows. In records, a trader on both sides is two bidders.
  [[nodiscard]] std::vector<std::vector<std::size_t>> by_bidder(
      const std::vector<std::string>& names) const {
    std::map<std::pair<std::string_view, bool>, std::size_t> numbers;
    std::vector<std::vector<std::size_t>> bidders;
    for (std::size_t place = 0; place < rows_.size(); ++place) {
      const Side side = side_of(rows_[place]);
      const auto [number, is_new] = numbers.try_emplace(
          {names[place], table_.use().is_records && side == Side::buy}, bidders.size());
      std::vector<std::size_t>& own = is_new ? bidders.emplace_back() : bidders[number->second];
      if (!own.empty() && side_of(rows_[own.front()]) != side) {
        csv_.refuse_at(
            rows_[place].line(), *table_.side_column(),
            fmt::format("this bidder is on the other side on line {}", rows_[own.front()].line()));
      }
      own.push_back(place);
    }
    return bidders;
  }

  void order_rows() {
    std::vector<std::string> names;
    std::vector<std::uint64_t> lines;
    for (const OfferRow& row : rows_) {
      lines.push_back(row.line());
      names.push_back(csv_.has(offer_column::worker) ? std::string(row.text(offer_column::worker))
                                                     : std::to_string(lines.size()));
    }
    const checker::About& about = market_.about();
    if (!about.several_offers || table_.use().is_for_built_in) {
      require_distinct(
          csv_, offer_column::worker, names, lines,
          about.several_offers
              ? "; a built-in mechanism takes one offer from each worker, so give your "
                "own with --subject"
              : "");
    }
    std::vector<std::vector<std::size_t>> bidders = by_bidder(names);
    // A subject that is given owners in one auction may count on them in all.
    const bool has_owners = bidders.size() < rows_.size() || about.is_additive ||
                            (table_.use().is_records && about.several_offers);
    for (std::size_t bidder = 0; bidder < bidders.size(); ++bidder) {
      std::vector<std::size_t>& own = bidders[bidder];
      if (own.size() > 1 && !about.is_additive) {
        const int sign = side_of(rows_[own.front()]) == Side::sell ? 1 : -1;
        std::ranges::stable_sort(own, {}, [&](std::size_t place) {
          return sign * rows_[place].number(offer_column::bid);
        });
      }
      for (const std::size_t place : own) {
        order_.push_back(&rows_[place]);
        auction_.question.labels.push_back(names[place]);
      }
      auction_.question.owners.resize(has_owners ? order_.size() : 0, bidder);
    }
  }

  /// Any row of an auction may state one of its terms, but they must agree. Null if none does.
  template <class Read>
  const OfferRow* row_stating(std::size_t column, const Read& read) const {
    const OfferRow* first = nullptr;
    for (const OfferRow& row : rows_) {
      if (row.is_empty(column)) {
        continue;
      }
      if (first == nullptr) {
        first = &row;
      } else if (row.text(column) != first->text(column) && read(row) != read(*first)) {
        csv_.refuse_at(row.line(), column,
                       fmt::format("differs from line {}, in the same auction", first->line()));
      }
    }
    return first;
  }

  [[nodiscard]] const OfferRow* row_stating(std::size_t column) const {
    return row_stating(column, [&](const OfferRow& row) { return row.number(column); });
  }

  /// The file's value, or else the option's.
  [[nodiscard]] std::optional<Rational> term_in(std::size_t column) const {
    const OfferRow* row = row_stating(column);
    return row != nullptr ? row->number(column) : table_.option_for(column);
  }

  [[nodiscard]] std::vector<std::size_t> set_in(const OfferRow& row, std::size_t column) const {
    std::vector<std::size_t> items;
    for (const Rational& item : table_.list_in(row, column)) {
      if (denominator(item) != 1 || item < 0 || item >= max_auction_offers) {
        csv_.refuse_at(row.line(), column, "items are whole numbers from 0, as in 0 2 3");
      }
      items.push_back(numerator(item).convert_to<std::size_t>());
    }
    return items;
  }

  void read_field(const Field& field, std::size_t column) {
    const auto from_each_row = [&](auto& list, const auto& read) {
      for (const OfferRow* row : order_) {
        list.push_back(read(*row));
      }
    };
    const auto list_in = [&](const OfferRow& row) { return table_.list_in(row, column); };
    visit_value(field, auction_.question,
                checker::Overloaded{
                    [&](std::optional<Rational>& number) {
                      number = term_in(column);
                      auction_.guesses_target = !number && field.unit == checker::Unit::quantity;
                    },
                    [&](std::size_t& count) { count = count_in(column, field.name); },
                    [&](std::vector<Rational>& numbers) {
                      if (field.is_per_offer()) {
                        from_each_row(numbers,
                                      [&](const OfferRow& row) { return row.number(column); });
                      } else if (const OfferRow* row = row_stating(column, list_in)) {
                        numbers = list_in(*row);
                      }
                    },
                    [&](std::vector<Side>& sides) {
                      from_each_row(sides, [&](const OfferRow& row) { return side_of(row); });
                    },
                    [&](std::vector<std::vector<std::size_t>>& sets) {
                      from_each_row(sets, [&](const OfferRow& row) { return set_in(row, column); });
                    }});
  }

  /// Zero if no row states it.
  [[nodiscard]] std::size_t count_in(std::size_t column, std::string_view name) const {
    const OfferRow* row = row_stating(column);
    const Rational count = row != nullptr ? row->number(column) : 0;
    if (row != nullptr && (denominator(count) != 1 || count < 1 || count > max_auction_offers)) {
      csv_.refuse_at(row->line(), column, fmt::format("must be how many {} there are", name));
    }
    return numerator(count).convert_to<std::size_t>();
  }

  /// Records need state no range. An end that they leave open lies well beyond their bids.
  void read_range() {
    Question& question = auction_.question;
    const std::optional<Rational> floor = term_in(offer_column::floor);
    const std::optional<Rational> ceiling = term_in(offer_column::ceiling);
    question.floor = floor.value_or(0);
    if (table_.use().is_records) {
      const auto [lowest, highest] = std::ranges::minmax_element(question.bids);
      auction_.guesses_floor = !floor && *lowest < 0 && market_.about().negative_prices;
      auction_.guesses_ceiling = !ceiling;
      if (auction_.guesses_floor) {
        question.floor = 2 * *lowest;
      }
      question.ceiling = ceiling ? *ceiling : 2 * std::max({*highest, question.floor, Rational(1)});
      return;
    }
    if (!ceiling) {
      csv_.refuse_at(rows_.front().line(), offer_column::bid,
                     "its auction has no ceiling; give --ceiling, or a ceiling column");
    }
    question.ceiling = *ceiling;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      if (const Rational& bid = question.bids[offer]; bid < question.floor || bid > *ceiling) {
        require_bid_in_range(
            csv_, auction_.lines[offer], offer_column::bid, CompactNumber(bid),
            {CompactNumber(), CompactNumber(question.floor), CompactNumber(*ceiling)});
      }
    }
  }

  /// A loser's cells may be empty, and a bidder's whole payment may stand on any one of its rows.
  void read_outcome() {
    checker::Answer& outcome = auction_.outcome;
    for (const OfferRow* row : order_) {
      outcome.allocation.push_back(row->number(offer_column::allocation));
      outcome.payments.push_back(row->number(offer_column::payment));
    }
    const bool is_per_unit = table_.use().payments_are_per_unit;
    // For shares and for payments: the bidders who state one on some row.
    std::vector<std::array<bool, 2>> states(bidder_count(auction_.question));
    const auto stated = [&](std::size_t offer, std::size_t column) -> bool& {
      return states[owner_of(auction_.question, offer)].at(column - offer_column::allocation);
    };
    for (std::size_t offer = 0; offer < order_.size(); ++offer) {
      for (const std::size_t column : {offer_column::allocation, offer_column::payment}) {
        stated(offer, column) |= !order_[offer]->is_empty(column);
      }
    }
    for (std::size_t offer = 0; offer < order_.size(); ++offer) {
      const auto is_never_stated = [&](std::size_t column) {
        return is_per_unit ? order_[offer]->is_empty(column) : !stated(offer, column);
      };
      if (!outcome.allocation[offer].is_zero() && is_never_stated(offer_column::payment)) {
        csv_.refuse_at(auction_.lines[offer], offer_column::payment,
                       "the cell is empty, though the bidder has a share");
      }
      if (!outcome.payments[offer].is_zero() && !is_per_unit &&
          is_never_stated(offer_column::allocation)) {
        csv_.refuse_at(auction_.lines[offer], offer_column::allocation,
                       "the cell is empty, though the bidder has a payment");
      }
    }
  }

  const OfferRows& table_;
  const CsvReader& csv_;
  const checker::Market& market_;
  std::vector<OfferRow> rows_;          // As in the file.
  std::vector<const OfferRow*> order_;  // As in the question.
  checker::RecordedAuction auction_;
};

}  // namespace

checker::RecordedAuction read_auction(const OfferRows& table, std::uint64_t number) {
  return Assembly(table, number).finish();
}

std::string why_no_optimum(const checker::Market& market, const Question& question) {
  checker::Plan alone;
  alone.auctions.emplace_back().request = question;
  const std::string why = market.why_no_optimum(alone);
  return why.empty() ? why : "optimality " + why;
}

void refuse_auction(const OfferRows& table, const checker::RecordedAuction& auction,
                    std::string_view cause) {
  throw Error(fmt::format("{}:{}: in auction {}, {}", table.csv().file_name(),
                          std::ranges::min(auction.lines), in_quotes(auction.name), cause));
}

}  // namespace tducb::cli
