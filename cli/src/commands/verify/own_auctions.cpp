#include "commands/verify/own_auctions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/request.hpp"
#include "io/decoder.hpp"
#include "markets/table.hpp"
#include "packed/unpacking.hpp"
#include "tables/settings.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t max_request_bytes = std::size_t{64} << 20U;

/// The whole text if the file is JSON, and nothing if it is a table.
std::optional<std::string> json_text(Input& input, const Arguments& arguments) {
  if (packing_of(input) == Packing::workbook) {
    return std::nullopt;
  }
  const Unpacked unpacked = unpack(input, std::nullopt);
  Decoder decoder(unpacked.text ? *unpacked.text : input, arguments.optional_text("encoding"));
  std::string text;
  const auto is_json = [&] {
    return input.name().ends_with(".jsonl") || input.name().ends_with(".json") ||
           trimmed(text).starts_with('{') || trimmed(text).starts_with("[{") ||
           trimmed(text.substr(0, text.find('{'))) == "[";
  };
  try {
    while (decoder.read(text) && (trimmed(text).empty() || is_json())) {
      if (text.size() > max_request_bytes) {
        throw Error(input.name() + ": larger than the limit of " +
                    counted(max_request_bytes, "byte"));
      }
    }
  } catch (const DecodingError& error) {
    if (is_json()) {
      throw Error(
          fmt::format("{}:{}: {}", input.name(), std::ranges::count(text, '\n') + 1, error.what()));
    }
  }
  return is_json() ? std::optional(std::move(text)) : std::nullopt;
}

/// One request to a line; or one request, or a list of them, laid out in any way.
OwnAuctions read_requests(const std::string& name, std::string text, const checker::Plan& plan) {
  OwnAuctions own;
  const auto add = [&](const checker::Node& request) {
    const std::optional<checker::Node> id = request.find("id");
    const std::string fault =
        add_auction(own,
                    id && !id->value().text.empty() ? id->value().text
                                                    : std::to_string(own.auctions.size() + 1),
                    read_request(request, *checker::market_of(plan), plan), plan);
    if (!fault.empty()) {
      request.refuse(fault);
    }
  };
  std::ranges::replace(text, text.find('\n') == std::string::npos ? '\r' : '\n', '\n');
  const std::string_view all = trimmed(text);
  if (const std::string_view first = trimmed(all.substr(0, all.find('\n')));
      first.starts_with('[') || first == "{" || first.ends_with(',')) {
    const checker::JsonFile file(name, text);
    std::ranges::for_each(all.starts_with('[') ? file.root().items() : std::vector{file.root()},
                          add);
    return own;
  }
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (!trimmed(line).empty()) {
      add(checker::JsonFile(name, std::string(line), number).root());
    }
  }
  return own;
}

}  // namespace

OptionGroup own_auction_options() {
  OptionGroup group{"Your own auctions", csv_options().options};
  group.options.insert(group.options.begin(),
                       {.name = "auctions",
                        .value = "FILE",
                        .help = "JSON lines of requests, or a table of bids: rank who could have "
                                "gained by a lie, then vary the prices",
                        .file = FileRole::input});
  return group;
}

std::string add_auction(OwnAuctions& own, std::string name, checker::Question question,
                        const checker::Plan& plan) {
  if (plan.offers && plan.offers->most > 1 && question.owners.empty()) {
    question.owners = checker::Offers{0, question.bids.size()}.places();
  }
  std::string fault = fault_in(*checker::market_of(plan), question);
  if (fault.empty() && !has_planned_numbers(*checker::market_of(plan), plan, question)) {
    fault = "it has numbers that --quantities or --prices rules out";
  }
  if (fault.empty()) {
    std::vector<std::string> bidders;
    for (std::size_t bidder = 0; bidder < bidder_count(question) && !question.labels.empty();
         ++bidder) {
      bidders.push_back(question.labels[offers_of(question, bidder).first]);
    }
    own.auctions.push_back({std::move(name), question, std::move(bidders)});
  }
  return fault;
}

OwnAuctions read_own_auctions(const Arguments& arguments, const checker::Plan& plan) {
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
  Input input(arguments.text("auctions"));
  input.allow_rewind();
  std::optional<std::string> text = json_text(input, arguments);
  if (!text) {
    input.rewind();
  }
  OwnAuctions own = text ? read_requests(input.name(), *std::move(text), plan)
                         : read_auction_table(input, arguments, plan);
  if (own.auctions.empty()) {
    throw Error(input.name() + ": there is no auction in it");
  }
  own.file = input.fingerprint();
  return own;
}

}  // namespace tducb::cli
