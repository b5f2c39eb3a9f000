#include "ledger/deadline_column.hpp"

#include <fmt/core.h>

#include <charconv>

#include "ledger/task_times.hpp"
#include "render/figures.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {

DeadlineColumn::DeadlineColumn(const CsvReader& csv, std::optional<double> promised)
    : promised_(promised) {
  if (const std::vector<std::size_t> fields =
          csv.header().unused("deadline deadline_at due_at due_date due_time time_limit");
      !fields.empty() && has_times(csv)) {
    field_ = fields.front();
  }
}

void DeadlineColumn::compare(const CsvReader& csv) {
  last_cell_ = csv.field(*field_);
  const std::string_view cell = trimmed(last_cell_);
  const std::string text =
      read_written_number(cell).with(csv.decimal_mark().value_or('.')).value_or("");
  double value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  if (cell.empty() || says_nothing(cell) || value == promised_) {
    return;
  }
  warnings_.push_back(
      {.kind = "unread-deadlines",
       .message =
           fmt::format("{}:{}: column {} says {}, but is ignored; all tasks have one deadline, {}",
                       csv.file_name(), csv.line(), csv.header().quoted(*field_), in_quotes(cell),
                       promised_ ? "which --deadline sets to " + readable(*promised_)
                                 : "and none is checked without --deadline"),
       .line = csv.line()});
  field_.reset();
}

}  // namespace tducb::cli
