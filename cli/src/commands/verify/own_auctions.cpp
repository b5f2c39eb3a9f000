#include "commands/verify/own_auctions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "auctions/auction_table.hpp"
#include "auctions/request_file.hpp"
#include "formats/request.hpp"
#include "io/interrupt.hpp"
#include "markets/table.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

/// Auctions are held in memory until they have this many offers. The rest are read case by case.
constexpr std::size_t held_offers = 20'000;

/// Under a time limit, the file is checked ahead of the search until this part of it is spent.
constexpr double part_for_checking = 0.25;

/// Setting up a case cannot be cut short. So under a time limit, the search stops at an auction
/// that has more offers than it can set up in that time, unless it is small anyway.
constexpr double offers_each_second = 50'000;
constexpr double offers_always_taken = 100'000;

/// The auctions of a file of either kind, by their numbers.
class AuctionFile {
 public:
  AuctionFile(const Arguments& arguments, bool is_for_built_in, const checker::Plan& plan)
      : plan_(plan),
        market_(*checker::market_of(plan)),
        is_for_built_in_(is_for_built_in),
        input_(arguments.text("auctions")) {
    input_.allow_rewind();
    requests_ = RequestFile::open(input_, arguments.optional_text("encoding"));
    if (!requests_) {
      input_.rewind();
      table_.emplace(input_, arguments, plan,
                     TableUse{.has_program = !is_for_built_in || arguments.given("against"),
                              .is_for_built_in = is_for_built_in});
      tell_notes(table_->csv().notes());
    }
    if (size() == 0 && table_) {
      table_->csv().refuse_header("there are no bids below the header");
    }
    if (size() == 0) {
      throw Error(input_.name() + ": there is no auction in it");
    }
  }

  [[nodiscard]] std::uint64_t size() const {
    return table_ ? table_->auctions() : requests_->size();
  }

  /// Throws checker::Stopped if the auction is too large for the time limit.
  [[nodiscard]] checker::OwnAuction read(std::uint64_t number) const {
    checker::OwnAuction own;
    if (table_) {
      require_time_for(plan_.seconds ? table_->count_rows(number) : 0);
      checker::RecordedAuction auction = read_auction(*table_, number);
      own.name = auction.name;
      if (const std::string fault = adopt(std::move(auction.question), own); !fault.empty()) {
        refuse_auction(*table_, {.name = own.name, .lines = auction.lines}, fault);
      }
      return own;
    }
    requests_->visit(number, [&](const checker::Node& request) {
      require_time_for(request["bids"].value().items.size());
      const std::optional<checker::Node> id = request.find("id");
      own.name = id && !id->value().text.empty() ? id->value().text : std::to_string(number + 1);
      if (const std::string fault = adopt(read_request(request, market_, plan_), own);
          !fault.empty()) {
        request.refuse(fault);
      }
    });
    return own;
  }

  [[nodiscard]] OwnAuctions description() const {
    OwnAuctions own{.file = input_.fingerprint()};
    for (const Warning& warning : table_ ? table_->warnings() : Warnings{}) {
      own.warnings.push_back(warning.message + '.');
    }
    for (const std::string& note : table_ ? table_->notes() : std::vector<std::string>{}) {
      own.notes.push_back(note + '.');
    }
    return own;
  }

 private:
  void require_time_for(std::size_t offers) const {
    if (plan_.seconds && static_cast<double>(offers) >
                             std::max(offers_always_taken, offers_each_second * *plan_.seconds)) {
      throw checker::Stopped();
    }
  }

  [[nodiscard]] std::string fault_for_built_in(const checker::Question& question) const {
    const auto twice = std::ranges::adjacent_find(question.owners);
    if (twice != question.owners.end()) {
      return fmt::format(
          "bidder {} of the owners has several offers, but a built-in mechanism takes one from "
          "each "
          "worker; give your own with --subject",
          *twice);
    }
    return question.floor < 0 ? "a built-in mechanism takes no negative price" : "";
  }

  /// Makes the question that auction's, or says why it is not valid.
  std::string adopt(checker::Question question, checker::OwnAuction& own) const {
    if (plan_.offers && plan_.offers->most > 1 && question.owners.empty()) {
      question.owners = checker::Offers{0, question.bids.size()}.places();
    }
    std::string fault = fault_in(market_, question);
    if (fault.empty() && !has_planned_numbers(market_, plan_, question)) {
      fault = "it has numbers that --quantities or --prices rules out";
    }
    if (fault.empty() && is_for_built_in_ && market_.about().takes("demand")) {
      fault = fault_for_built_in(question);
    }
    if (fault.empty() && std::ranges::count(plan_.laws, "optimality") > 0) {
      fault = why_no_optimum(market_, question);
    }
    for (std::size_t bidder = 0;
         fault.empty() && !question.labels.empty() && bidder < bidder_count(question); ++bidder) {
      own.bidders.push_back(question.labels[offers_of(question, bidder).first]);
    }
    own.request = std::move(static_cast<checker::Request&>(question));
    return fault;
  }

  checker::Plan plan_;
  const checker::Market& market_;
  bool is_for_built_in_;
  Input input_;
  std::unique_ptr<RequestFile> requests_;
  std::optional<OfferRows> table_;
};

/// Reads as much of the file as there is time for, and gives the first auctions.
std::vector<checker::OwnAuction> check_ahead(const AuctionFile& file, const checker::Clock& clock) {
  std::vector<checker::OwnAuction> held;
  try {
    std::size_t offers = 0;
    for (std::uint64_t number = 0;
         number < file.size() && (number == 0 || clock.now() < part_for_checking * clock.limit());
         ++number) {
      stop_if_interrupted();
      checker::OwnAuction own = file.read(number);
      if (offers < held_offers) {
        offers += own.request.bids.size();
        held.push_back(std::move(own));
      }
    }
  } catch (const checker::Stopped&) {
    return held;  // The search will stop at the same auction.
  }
  return held;
}

void require_single_auctions(const Arguments& arguments, const checker::Plan& plan) {
  for (const auto& option : checker::amount_options()) {
    if (const auto& range = plan.*option.range; range && range->least != range->most) {
      arguments.refuse(
          option.name,
          "with --auctions it stands in for what the file leaves out, so it must be one value");
    }
  }
  if (checker::market_of(plan)->about().has_runs) {
    arguments.refuse("auctions",
                     "holds single auctions, so it means nothing in the market " + plan.market);
  }
}

}  // namespace

OptionGroup own_auction_options() {
  OptionGroup group{"Your own auctions", csv_options().options};
  group.options.insert(group.options.begin(),
                       {.name = "auctions",
                        .value = "FILE",
                        .help = "JSON lines of requests, or a table of bids: rank who could have "
                                "gained by a lie, and give the mean regret, then vary the prices",
                        .file = FileRole::input});
  group.options.insert(group.options.end(), {sides_option(), extra_columns_option()});
  return group;
}

OwnAuctions add_own_auctions(const Arguments& arguments, bool is_for_built_in,
                             checker::Plan& plan) {
  require_single_auctions(arguments, plan);
  const checker::Clock clock({}, plan.seconds);
  const auto file = std::make_shared<const AuctionFile>(arguments, is_for_built_in, plan);
  plan.auctions = check_ahead(*file, clock);
  if (plan.auctions.empty()) {
    throw Error(file->description().file.name +
                    ": its first auction has too many offers to be checked within --seconds " +
                    arguments.text("seconds") + "; give more, or smaller auctions",
                Exit::inconclusive);
  }
  const std::uint64_t held = plan.auctions.size();
  plan.more_auctions = {file->size() - held, [file, held](std::uint64_t index) {
                          try {
                            return file->read(held + index);
                          } catch (const Error& error) {
                            // Only this kind of error keeps its status across processes.
                            if (error.status() == Exit::bad_input) {
                              throw reference::InvalidInput(error.what());
                            }
                            throw;
                          }
                        }};
  plan.cases = plan.cases ? std::optional(*plan.cases + file->size()) : std::nullopt;
  return file->description();
}

}  // namespace tducb::cli
