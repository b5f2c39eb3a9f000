// The lines of the subject protocol.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// An auction as text, kept so that one bid can change cheaply. A number with no finite decimal is
/// written as an exact string; outside subjects are never asked about one.
class Request {
 public:
  explicit Request(const Auction& auction);

  void set_bid(std::size_t worker, const Rational& bid);

  /// With no line end.
  [[nodiscard]] std::string line(std::uint64_t id) const;

 private:
  std::string before_bids_;
  std::vector<std::string> bids_;
  std::string after_bids_;
};

/// Reads the reply to request `id`. Throws SubjectFailure, with the likely cause, on nonsense.
Answer parse_reply(std::string_view line, std::uint64_t id, std::size_t workers);

}  // namespace tducb::properties
