// The names of workers and jobs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace tducb::cli {

/// The name that a cell stands for. Accents are composed (NFC) and no-break spaces made plain, so
/// that one name is not taken for two. It undoes formula_proof().
std::string name_in_cell(std::string_view cell);

/// Equal for names that may be one name typed in two ways: it leaves out case, width, accents,
/// spaces, invisible characters and closing punctuation, and takes 101, 0101 and 101.0 as one.
std::string loose_key(std::string_view name);

/// "17" for "17", "017" and "17.0"; nothing for a name that is not a whole number.
std::optional<std::string_view> whole_number_in(std::string_view name);

/// Puts an apostrophe before a name that a spreadsheet would run as a formula.
std::string formula_proof(std::string_view name);

/// Keys compare, byte by byte, as people order names: "w2" before "w10". Different names have
/// different keys.
std::string natural_key(std::string_view name);

enum class Likeness : std::uint8_t { exact, loose };  ///< The second goes by loose_key().

/// The places of the first name to occur a second time.
std::optional<std::pair<std::size_t, std::size_t>> first_repeat(
    std::span<const std::string> names, Likeness likeness = Likeness::exact);

}  // namespace tducb::cli
