// The loop over cases. A case has one or more parts, which each check some of the laws.
#pragma once

#include "search/chance/chance.hpp"

namespace tducb::checker {

/// Each part of a case has its own random stream, so no choice of laws changes another's cases.
enum class Stream : std::uint64_t { auction, probes, history, population, confirmation, recall };

Draw stream_of(const Plan& plan, std::uint64_t index, Stream part);

/// How a search goes about a plan, when it serves the choice of options.
struct Manner {
  /// Else suspects are kept as they stand, which accuses nobody, and the search ends on meeting
  /// chance.
  bool confirms = true;
  /// Look for no memory, shrink no failure, and soon give up on a subject that crashes or hangs.
  bool is_survey = false;
  Excuser excuser;                    ///< May be null.
  std::uint64_t searches_before = 0;  ///< In this run. They all share one chance of error.
  /// If this says true of what was found, half of a time limit is left for another search.
  std::function<bool(const Report&)> wants_time;
};

/// The search so far, as the parts of a case see it.
class Search {
 public:
  /// Some of the laws, on each case.
  class Part {
   public:
    virtual ~Part() = default;
    virtual void check(Search& search) = 0;
    /// After the last case, or once the search was stopped. What it asks then is stopped at once.
    virtual void finish(Search& /*search*/) {}
  };

  /// The plan must be complete. Without `cases` it goes on until it is stopped.
  Search(const Market& market, const Plan& plan, const Control& control, TimeSource time,
         Manner manner);

  Report run(std::span<const std::unique_ptr<Part>> parts);

  [[nodiscard]] std::uint64_t index() const { return index_; }
  [[nodiscard]] Draw stream(Stream part) const { return stream_of(plan_, index_, part); }
  [[nodiscard]] const Manner& manner() const { return manner_; }
  Clock& clock() { return clock_; }
  ErrorBudget& errors() { return errors_; }

  /// The counts of the present case. They are dropped unless it finishes.
  Report& counts() { return case_; }
  LawResult& counts(std::string_view law);

  /// What stands at once: sizes, doubts and counterexamples.
  Report& findings() { return report_; }
  LawResult& findings(std::string_view law);
  void keep(Counterexample found);
  void set_aside(SetAside entry);
  [[nodiscard]] bool has_set_aside(std::string_view law, Excuse::Kind kind) const;
  void announce(std::string_view law, const std::string& sentence) const;

  /// Whether there is nothing more to look for.
  [[nodiscard]] bool is_settled() const;

 private:
  [[nodiscard]] Report blank() const;
  [[nodiscard]] bool should_leave_time();
  void note_errors();
  void check_cases(std::span<const std::unique_ptr<Part>> parts);

  const Market& market_;
  const Plan& plan_;
  Manner manner_;
  Clock clock_;
  std::function<std::uint64_t()> next_ticket_;
  decltype(Control::found) found_;
  std::uint64_t index_ = 0;
  ErrorBudget errors_{0};
  Report case_;
  Report report_;
};

/// Lets a clock cut the subjects' answers short, for as long as it exists.
class Watch {
 public:
  Watch(const Clock& clock, std::vector<Subject*> subjects);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

 private:
  std::vector<Subject*> subjects_;
};

}  // namespace tducb::checker
