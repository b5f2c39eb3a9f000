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
}  // namespace ledger_column

inline constexpr auto ledger_columns = std::to_array<Column>({
    {.name = "job", .content = Content::name, .required = true},
    {.name = "worker", .content = Content::name, .required = true},
    {.name = "bid", .content = Content::money, .required = true},
    {.name = "capacity", .required = true},
    {.name = "allocation", .required = true},
    {.name = "payment", .content = Content::money, .required = true},
    {.name = "demand", .may_be_empty = true},
    {.name = "ceiling", .content = Content::money, .may_be_empty = true},
    {.name = "duration", .may_be_empty = true},
    {.name = "failed_at", .may_be_empty = true},
});

}  // namespace tducb::cli
