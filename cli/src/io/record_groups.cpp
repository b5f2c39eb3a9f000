#include "io/record_groups.hpp"

#include <fmt/compile.h>

#include <charconv>

namespace tducb::cli {
namespace {

constexpr std::size_t sortable_digits = 12;

/// Text that sorts as the numbers do.
std::string sortable(std::uint64_t number) { return fmt::format(FMT_COMPILE("{:012x}"), number); }

}  // namespace

void RecordGroups::start_group() {
  std::string start;
  put_bytes(start, records_.end());
  starts_.add(start);
  ++size_;
}

RecordFile::Cursor RecordGroups::group(std::uint64_t number) const {
  const std::uint64_t width = starts_.end() / size_;
  RecordFile::Cursor starts(starts_, number * width, std::min(number + 2, size_) * width);
  const auto next_start = [&] {
    std::optional<std::string_view> start = starts.next();
    return start ? take_bytes<std::uint64_t>(*start) : records_.end();
  };
  const std::uint64_t from = next_start();
  return {records_, from, next_start()};
}

bool Grouper::add(std::string_view key, std::string_view record) {
  const bool goes_on = stretches_.size() > 0 && key == last_key_;
  if (!goes_on) {
    last_key_ = key;
    keys_.add(last_key_ + '\0' + sortable(stretches_.size()));
    stretches_.start_group();
  }
  stretches_.add(record);
  return goes_on;
}

RecordGroups Grouper::finish() && {
  RecordSorter order(sort_memory);  // For each stretch: the first with its key, then itself.
  std::string key;
  std::string first;
  bool is_scattered = false;
  keys_.start_reading();
  while (const std::optional<std::string_view> entry = keys_.next()) {
    const std::size_t length = entry->size() - sortable_digits;
    if (entry->substr(0, length) == key) {
      is_scattered = true;
    } else {
      key = entry->substr(0, length);
      first = entry->substr(length);
    }
    order.add(first + std::string(entry->substr(length)));
  }
  if (!is_scattered) {
    return std::move(stretches_);
  }
  RecordGroups groups;
  order.start_reading();
  while (const std::optional<std::string_view> entry = order.next()) {
    if (entry->substr(0, sortable_digits) == entry->substr(sortable_digits)) {
      groups.start_group();
    }
    std::uint64_t number = 0;
    std::from_chars(entry->data() + sortable_digits, entry->data() + entry->size(), number, 16);
    RecordFile::Cursor stretch = stretches_.group(number);
    while (const std::optional<std::string_view> record = stretch.next()) {
      groups.add(*record);
    }
  }
  return groups;
}

}  // namespace tducb::cli
