#include "ledger/repeated_tasks.hpp"

#include <fmt/core.h>

#include <array>

#include "ledger/columns.hpp"
#include "tables/times.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

/// "09:00", or a count from the job's own start, may well come again in another job. A date with a
/// time, or the seconds since 1970, cannot.
bool comes_only_once(std::string_view time) {
  constexpr std::size_t digits_since_1970 = 10;
  if (!contains(time, ':')) {
    return time.size() >= digits_since_1970 &&
           std::ranges::all_of(time.substr(0, digits_since_1970), is_digit);
  }
  return std::ranges::any_of(std::array{DateOrder::day_first, DateOrder::month_first},
                             [&](DateOrder order) {
                               const std::optional<Moment> moment = read_moment(time, order);
                               return moment && moment->has_date;
                             });
}

}  // namespace

void RepeatedTasks::watch(const CsvReader& csv) {
  const std::string_view start = csv.text(ledger_column::start);
  if (start.empty() || !csv.has(ledger_column::worker) || start == "0") {
    return;
  }
  key_.clear();
  for (const std::size_t column :
       {ledger_column::worker, ledger_column::start, ledger_column::end, ledger_column::duration}) {
    (key_ += csv.text(column)) += '\0';
  }
  const std::size_t hash = std::hash<std::string>{}(key_);
  seen_.resize(places);
  Seen& earlier = seen_[hash % places];
  if (earlier.line == 0 || earlier.hash != hash) {
    earlier = {hash, csv.line()};
  } else if ((!csv.has(ledger_column::job) || comes_only_once(start)) && repeats_++ == 0) {
    first_worker_ = csv.name(ledger_column::worker);
    first_line_ = earlier.line;
    first_repeat_ = csv.line();
  }
}

Warnings RepeatedTasks::warnings(const CsvReader& csv) const {
  if (repeats_ == 0) {
    return {};
  }
  return {{.kind = "repeated-tasks",
           .message = fmt::format(
               "{}:{}: {} has the same start and end as on line {}. Such repeats, at least {} in "
               "all, each count as a task; if they are the items of one page, too much is learnt "
               "from it, so keep one row for each page",
               csv.file_name(), first_repeat_, in_quotes(first_worker_), first_line_,
               grouped(repeats_)),
           .worker = first_worker_,
           .line = first_repeat_}};
}

}  // namespace tducb::cli
