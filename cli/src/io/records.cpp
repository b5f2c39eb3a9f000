#include "io/records.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "status.hpp"

namespace tducb::cli {
namespace {

using Length = std::uint32_t;

constexpr std::size_t spill_size = std::size_t{1} << 20U;
constexpr std::size_t read_size = std::size_t{64} * 1024;

}  // namespace

void RecordFile::add(std::string_view record) {
  const auto length = static_cast<Length>(record.size());
  tail_.append(reinterpret_cast<const char*>(&length), sizeof length).append(record);
  if (tail_.size() >= spill_size) {
    if (spilled_ == 0) {
      file_ = temporary_file();
    }
    file_.seek(spilled_);
    file_.write(tail_);
    spilled_ += tail_.size();
    tail_.clear();
  }
}

void RecordFile::Cursor::need(std::size_t bytes) {
  if (buffer_.size() - used_ >= bytes) {
    return;
  }
  buffer_.erase(0, std::exchange(used_, 0));
  const std::uint64_t stop = std::min(end_, next_ + std::max(bytes, read_size));
  if (next_ < file_->spilled_) {
    const std::size_t count = std::min(stop, file_->spilled_) - next_;
    buffer_.resize(buffer_.size() + count);
    if (file_->file_.read(std::span(buffer_).last(count), next_) != count) {
      throw Error(file_->file_.name() + " was cut short");
    }
    next_ += count;
  }
  if (next_ < stop) {
    buffer_.append(file_->tail_, next_ - file_->spilled_, stop - next_);
    next_ = stop;
  }
}

std::optional<std::string_view> RecordFile::Cursor::next() {
  if (used_ == buffer_.size() && next_ == end_) {
    return std::nullopt;
  }
  Length length = 0;
  need(sizeof length);
  std::memcpy(&length, buffer_.data() + used_, sizeof length);
  used_ += sizeof length;
  need(length);
  used_ += length;
  return std::string_view(buffer_).substr(used_ - length, length);
}

void RecordSorter::add(std::string_view record) {
  unsorted_.reserve(memory_);
  const std::size_t overhead = ends_.size() * (sizeof(std::size_t) + sizeof(std::string_view));
  if (unsorted_.size() + record.size() + overhead > memory_) {
    finish_run();
  }
  ends_.push_back(unsorted_.append(record).size());
}

void RecordSorter::finish_run() {
  std::vector<std::string_view> records;
  records.reserve(ends_.size());
  std::size_t start = 0;
  for (const std::size_t end : ends_) {
    records.emplace_back(unsorted_.data() + start, end - start);
    start = end;
  }
  std::ranges::sort(records);
  for (const std::string_view record : records) {
    runs_.add(record);
  }
  run_ends_.push_back(runs_.end());
  unsorted_.clear();
  ends_.clear();
}

void RecordSorter::advance(std::size_t run) {
  if (const std::optional<std::string_view> record = cursors_[run].next()) {
    heap_.push_back({*record, run});
    std::ranges::push_heap(heap_, std::greater{}, &Head::record);
  }
}

void RecordSorter::start_reading() {
  if (!ends_.empty()) {
    finish_run();
    unsorted_.shrink_to_fit();
    ends_.shrink_to_fit();
  }
  cursors_.clear();
  heap_.clear();
  last_run_.reset();
  for (std::size_t run = 0; run < run_ends_.size(); ++run) {
    cursors_.emplace_back(runs_, run == 0 ? 0 : run_ends_[run - 1], run_ends_[run]);
  }
  for (std::size_t run = 0; run < run_ends_.size(); ++run) {
    advance(run);
  }
}

std::optional<std::string_view> RecordSorter::next() {
  if (const std::optional<std::size_t> run = std::exchange(last_run_, std::nullopt)) {
    advance(*run);
  }
  if (heap_.empty()) {
    return std::nullopt;
  }
  std::ranges::pop_heap(heap_, std::greater{}, &Head::record);
  const Head head = heap_.back();
  heap_.pop_back();
  last_run_ = head.run;
  return head.record;
}

}  // namespace tducb::cli
