// The loop over cases. A case has one or more parts, which each check some of the laws.
#pragma once

#include "search/law.hpp"
#include "search/report.hpp"

namespace tducb::checker {

/// Each part of a case has its own random stream, so no choice of laws changes another's cases.
enum class Stream : std::uint64_t { auction, probes, history, population };

/// The search so far, as the parts of a case see it.
class Search {
 public:
  using Part = std::function<void(Search&)>;

  Search(const Plan& plan, const Control& control);

  Report run(std::span<const Part> parts);

  [[nodiscard]] std::uint64_t index() const { return index_; }
  [[nodiscard]] Draw stream(Stream part) const;
  [[nodiscard]] const std::function<bool()>& stop() const { return stop_; }

  Report& report() { return report_; }
  LawResult& result(std::string_view law);
  void count(std::string_view law, std::uint64_t checks, const Rational& gain);
  void keep(Counterexample found);

 private:
  [[nodiscard]] bool is_settled() const;

  const Plan& plan_;
  std::function<bool()> stop_;
  std::function<std::uint64_t()> next_ticket_;
  std::uint64_t index_ = 0;
  std::vector<std::string_view> counted_;  // The laws that the present case has been counted for.
  Report report_;
};

/// The part that generates an auction, puts it to each subject, and confirms and shrinks suspects.
Search::Part auction_part(const Market& market, const Plan& plan, std::vector<Subject*> subjects,
                          std::vector<const Law*> laws);

}  // namespace tducb::checker
