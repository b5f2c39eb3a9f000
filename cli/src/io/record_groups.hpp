// More groups of records than memory holds, each of which can be read by its number.
#pragma once

#include "io/records.hpp"

namespace tducb::cli {

/// Appends a value to a record, as its bytes.
template <class Value>
void put_bytes(std::string& record, const Value& value) {
  record.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Takes it off the front again.
template <class Value>
Value take_bytes(std::string_view& record) {
  Value value{};
  record.copy(reinterpret_cast<char*>(&value), sizeof value);
  record.remove_prefix(sizeof value);
  return value;
}

class RecordGroups {
 public:
  void start_group();
  /// To the last group.
  void add(std::string_view record) { records_.add(record); }

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] RecordFile::Cursor group(std::uint64_t number) const;

 private:
  RecordFile records_;
  RecordFile starts_;  // The offset of each group. They are all of one length.
  std::uint64_t size_ = 0;
};

/// Groups records by a key, which holds no NUL. Groups come in the order in which their keys first
/// did, and records keep their order within a group.
class Grouper {
 public:
  /// True if the record before had the same key.
  bool add(std::string_view key, std::string_view record);

  RecordGroups finish() &&;

 private:
  static constexpr std::size_t sort_memory = std::size_t{2} << 20U;

  RecordGroups stretches_;          // Of records in a row with one key.
  RecordSorter keys_{sort_memory};  // Each stretch's key, and its number.
  std::string last_key_;
};

}  // namespace tducb::cli
