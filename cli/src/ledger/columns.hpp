// The columns of a ledger, in the order in which a new one has them.
#pragma once

#include <array>
#include <cstddef>

#include "tables/settings.hpp"

namespace tducb::cli {

namespace ledger_column {
inline constexpr std::size_t job = 0;
inline constexpr std::size_t worker = 1;
inline constexpr std::size_t bid = 2;
inline constexpr std::size_t capacity = 3;
inline constexpr std::size_t allocation = 4;
inline constexpr std::size_t payment = 5;
inline constexpr std::size_t demand = 6;
inline constexpr std::size_t ceiling = 7;
inline constexpr std::size_t duration = 8;
inline constexpr std::size_t failed_at = 9;
// These two are only read, where there is no duration.
inline constexpr std::size_t start = 10;
inline constexpr std::size_t end = 11;
// So is this one, where there is no time of failure.
inline constexpr std::size_t failed = 12;
}  // namespace ledger_column

inline constexpr auto ledger_columns = std::to_array<Column>({
    {.name = "job",
     .content = Content::name,
     .required = true,
     .other_names = "auction hitid",
     .default_unless = auction_headings},
    {.name = "worker",
     .content = Content::name,
     .required = true,
     .other_names = "bidder workerid",
     .default_unless = "supplier seller vendor provider company firm contractor participant agent"},
    {.name = "bid", .content = Content::money, .required = true},
    {.name = "capacity", .required = true, .default_unless = "quantity qty volume units cap mw"},
    {.name = "allocation", .required = true, .may_be_empty = true},
    {.name = "payment", .content = Content::money, .required = true, .may_be_empty = true},
    {.name = "demand", .may_be_empty = true},
    {.name = "ceiling", .content = Content::money, .may_be_empty = true},
    {.name = "duration",
     .may_be_empty = true,
     .other_names = "worktimeinseconds",
     .unlike = "assignment max allowed limit"},
    {.name = "failed_at", .may_be_empty = true},
    {.name = "start",
     .content = Content::time,
     .may_be_empty = true,
     .other_names = "started started_at start_time start_at starttime begin accepttime"},
    {.name = "end",
     .content = Content::time,
     .may_be_empty = true,
     .other_names = "ended ended_at end_time end_at endtime finish finished finished_at "
                    "finish_time completed_at submittime"},
    {.name = "failed",
     .may_be_empty = true,
     .other_names = "failed? is_failed has_failed",
     .unlike = "failed_at"},
});

/// A log of tasks needs no prices, no capacities and no shares, but it must name the workers.
inline constexpr auto task_log_columns = [] {
  auto columns = ledger_columns;
  for (const std::size_t column :
       {ledger_column::bid, ledger_column::capacity, ledger_column::payment}) {
    columns[column].required = false;
    columns[column].may_be_empty = true;
  }
  columns[ledger_column::capacity].default_unless = {};
  columns[ledger_column::worker].default_unless = {};
  columns[ledger_column::job].default_unless = "auction round tender";
  columns[ledger_column::allocation].default_unless = "share shares allocated fraction quantity";
  return columns;
}();

}  // namespace tducb::cli
