#include "tables/times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <span>
#include <string>

#include "text.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;

constexpr std::int64_t seconds_a_day = 86'400;

/// Minutes east of Greenwich. A few of these names have other meanings too, but a task's length
/// needs only the difference between a zone and its summer time.
constexpr auto named_zones = std::to_array<std::pair<std::string_view, int>>(
    {{"hst", -600}, {"akst", -540}, {"akdt", -480}, {"pst", -480}, {"pdt", -420}, {"mst", -420},
     {"mdt", -360}, {"cst", -360},  {"cdt", -300},  {"est", -300}, {"edt", -240}, {"wet", 0},
     {"west", 60},  {"bst", 60},    {"cet", 60},    {"cest", 120}, {"eet", 120},  {"eest", 180},
     {"jst", 540},  {"kst", 540},   {"aest", 600},  {"aedt", 660}, {"nzst", 720}, {"nzdt", 780}});

/// Takes pieces from the front of a text. A piece that is not there takes nothing.
class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  bool word(std::string_view expected) {
    const bool found = same_but_for_case(rest_.substr(0, expected.size()), expected);
    rest_.remove_prefix(found ? expected.size() : 0);
    return found;
  }

  std::optional<std::int64_t> digits(std::size_t fewest, std::size_t most) {
    const auto count = std::min(
        static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_digit) - rest_.begin()), most);
    if (count < fewest) {
      return std::nullopt;
    }
    std::int64_t value = 0;
    const std::string_view taken = rest_.substr(0, count);
    std::from_chars(taken.data(), taken.data() + taken.size(), value);
    rest_.remove_prefix(count);
    return value;
  }

  /// The decimals after a whole number; 0 if there are none.
  Rational decimals() {
    if (rest_.size() < 2 || !contains(".,", rest_[0]) || !is_digit(rest_[1])) {
      return 0;
    }
    rest_.remove_prefix(1);
    const std::size_t before = rest_.size();
    const Rational value = *digits(1, 18);
    return value * reference::parse_number("1e-" + std::to_string(before - rest_.size()));
  }

  enum class Seconds : std::uint8_t { optional, required };

  /// Hours, minutes and seconds.
  std::optional<Rational> clock(Seconds wanted) {
    const auto hours = digits(1, 9);
    if (!hours || !word(":")) {
      return std::nullopt;
    }
    const auto minutes = digits(2, 2);
    const bool has_seconds = word(":");
    const auto seconds = has_seconds ? digits(2, 2) : 0;
    if (!minutes || !seconds || *minutes > 59 || *seconds > 60 ||
        (wanted == Seconds::required && !has_seconds)) {
      return std::nullopt;
    }
    return (*hours * 60 + *minutes) * 60 + *seconds + (has_seconds ? decimals() : 0);
  }

  void skip_weekday() {
    for (const std::string_view name :
         {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) {
      if (word(name) || word(name.substr(0, 3))) {
        word(",");
        word(" ");
        return;
      }
    }
  }

  /// Days since 1970.
  std::optional<std::int64_t> date(DateOrder order) {
    TimeScanner text = *this;
    std::array<DatePart, 3> parts{text.date_part()};
    const bool has_points = text.rest_.starts_with('.');
    for (DatePart& part : std::span(parts).last(2)) {
      if (!text.word(", ") && !text.word(" ") && !text.word("-") && !text.word("/") &&
          !text.word(".")) {
        return std::nullopt;
      }
      part = text.date_part();
    }
    if (parts[0].digits == 4) {
      std::swap(parts[0], parts[2]);
    } else if (parts[0].digits == 0 ||
               (order == DateOrder::month_first && !has_points && parts[1].digits > 0)) {
      std::swap(parts[0], parts[1]);
    }
    const auto [day, month, year] = parts;
    constexpr int century = 2000;
    const auto found =
        std::chrono::year(year.value + (year.digits == 2 ? century : 0)) / month.value / day.value;
    if (day.digits == 0 || day.digits > 2 || month.digits > 2 ||
        (year.digits != 2 && year.digits != 4) || !found.ok()) {
      return std::nullopt;
    }
    *this = text;
    return std::chrono::sys_days(found).time_since_epoch().count();
  }

  /// Seconds east of Greenwich.
  std::optional<std::int64_t> zone() {
    word(" ");
    for (const auto& [name, minutes] : named_zones) {
      if (word(name)) {
        return minutes * 60;
      }
    }
    const bool is_named = word("z") || word("utc") || word("gmt");
    TimeScanner offset = *this;
    const int sign = offset.word("+") ? 1 : (offset.word("-") ? -1 : 0);
    const auto hours = sign != 0 ? offset.digits(2, 2) : std::nullopt;
    if (!hours) {
      return is_named ? std::optional(0) : std::nullopt;
    }
    offset.word(":");
    const std::int64_t minutes = offset.digits(2, 2).value_or(0);
    *this = offset;
    return sign * (*hours * 60 + minutes) * 60;
  }

 private:
  struct DatePart {
    int value = 0;
    std::size_t digits = 0;  // None in the name of a month.
  };

  DatePart date_part() {
    const std::size_t before = rest_.size();
    if (const std::optional<std::int64_t> value = digits(1, 4)) {
      return {static_cast<int>(*value), before - rest_.size()};
    }
    int month = 0;
    for (const std::string_view name :
         {"january", "february", "march", "april", "may", "june", "july", "august", "september",
          "october", "november", "december"}) {
      if (++month; word(name) || word(name.substr(0, 3))) {
        return {month};
      }
    }
    return {};
  }

  std::string_view rest_;
};

/// What follows the P of ISO 8601. Months and years have no fixed length.
std::optional<Rational> iso_duration(TimeScanner text) {
  std::optional<Rational> total;
  const auto take = [&](std::string_view unit, std::int64_t seconds) {
    TimeScanner trial = text;
    if (const auto whole = trial.digits(1, 12)) {
      if (const Rational count = *whole + trial.decimals(); trial.word(unit)) {
        total = total.value_or(0) + count * seconds;
        text = trial;
      }
    }
  };
  take("d", seconds_a_day);
  if (text.word("t")) {
    take("h", 3600);
    take("m", 60);
    take("s", 1);
  }
  return text.at_end() ? total : std::nullopt;
}

/// Two forms are put in the usual order: "Mon Mar 04 09:00:00 PST 2024", as Unix and Java write it,
/// and "20240501093000" or "20240501T0930", which have no separators.
std::string in_usual_order(std::string_view cell) {
  std::vector<std::string_view> words = split(cell, ' ');
  std::erase(words, "");
  if (words.size() >= 5 && contains(words[3], ':') && words.back().size() == 4 &&
      std::ranges::all_of(words.back(), is_digit)) {
    std::rotate(words.begin() + 3, words.end() - 1, words.end());
    return joined({words.begin(), words.end()}, " ");
  }
  const auto digits_in = [](std::string_view text) {
    return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
  };
  constexpr std::size_t date_digits = 8;
  if (digits_in(cell) < date_digits || !(cell.starts_with("19") || cell.starts_with("20"))) {
    return std::string(cell);
  }
  std::string_view clock = cell.substr(date_digits);
  clock.remove_prefix(!clock.empty() && contains("Tt _-", clock.front()) ? 1 : 0);
  const std::size_t digits = digits_in(clock);
  if ((digits != 4 && digits != 6) || clock.substr(0, 2) > "23") {
    return std::string(cell);
  }
  return fmt::format("{}-{}-{} {}:{}{}{}", cell.substr(0, 4), cell.substr(4, 2), cell.substr(6, 2),
                     clock.substr(0, 2), clock.substr(2, 2), digits == 6 ? ":" : "",
                     clock.substr(4));
}

}  // namespace

std::optional<Rational> read_clock_duration(std::string_view cell) {
  TimeScanner text(cell);
  if (text.word("p")) {
    return iso_duration(text);
  }
  std::optional<std::int64_t> days = text.digits(1, 9);
  if (days && (text.word(" days") || text.word(" day"))) {
    if (text.at_end()) {
      return Rational(*days * seconds_a_day);
    }
    text.word(",");
    text.word(" ");
  } else if (const auto colons = std::ranges::count(cell, ':');
             !days || colons < 2 || !text.word(colons == 2 ? "." : ":")) {
    days = 0;
    text = TimeScanner(cell);
  }
  const std::optional<Rational> clock = text.clock(TimeScanner::Seconds::required);
  return clock && text.at_end() ? std::optional(*days * seconds_a_day + *clock) : std::nullopt;
}

std::optional<Moment> read_moment(std::string_view cell, DateOrder order) {
  const std::string usual = in_usual_order(cell);
  TimeScanner text(usual);
  text.skip_weekday();
  const std::optional<std::int64_t> days = text.date(order);
  Moment moment{days.value_or(0) * seconds_a_day, days.has_value()};
  if (days && text.at_end()) {
    return moment;
  }
  std::optional<Rational> clock = !days || text.word("t") || text.word(", ") || text.word(" ")
                                      ? text.clock(TimeScanner::Seconds::optional)
                                      : std::nullopt;
  if (!clock) {
    return std::nullopt;
  }
  constexpr std::int64_t noon = seconds_a_day / 2;
  if (const bool is_late = text.word(" pm"); is_late || text.word(" am")) {
    *clock += (is_late ? noon : 0) - (*clock >= noon ? noon : 0);
  }
  const std::optional<std::int64_t> zone = text.zone();
  moment.seconds += *clock - zone.value_or(0);
  moment.has_zone = zone.has_value();
  return text.at_end() ? std::optional(moment) : std::nullopt;
}

bool may_be_bare_time(std::string_view cell) {
  if (const std::size_t mark = cell.find_first_of(".,"); mark != std::string_view::npos) {
    return mark + 3 == cell.size() && may_be_bare_time(std::string(cell).erase(mark, 1));
  }
  if (cell.size() < 3 || !std::ranges::all_of(cell, is_digit)) {
    return false;
  }
  if (cell.size() == 8) {
    return read_moment(std::string(cell) + "0000", DateOrder::day_first).has_value();
  }
  const std::string padded = std::string(cell.size() % 2, '0').append(cell);
  return padded.size() <= 6 && padded.substr(0, 2) <= "23" && padded[2] <= '5' &&
         padded[padded.size() - 2] <= '5';
}

}  // namespace tducb::cli
