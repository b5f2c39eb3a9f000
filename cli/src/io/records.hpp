// More records than memory holds: kept in order, or sorted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/sink.hpp"

namespace tducb::cli {

/// Strings, end to end. Past the first megabyte they are in a temporary file.
class RecordFile {
 public:
  void add(std::string_view record);

  /// The offset after the last record.
  [[nodiscard]] std::uint64_t end() const { return spilled_ + tail_.size(); }

  /// Reads the records between two offsets. Nothing may be added meanwhile. Forked processes may
  /// read side by side.
  class Cursor {
   public:
    Cursor(const RecordFile& file, std::uint64_t from, std::uint64_t to)
        : file_(&file), next_(from), end_(to) {}

    /// Valid until the next call.
    std::optional<std::string_view> next();

   private:
    void need(std::size_t bytes);

    const RecordFile* file_;
    std::uint64_t next_;
    std::uint64_t end_;
    std::string buffer_;
    std::size_t used_ = 0;
  };

  [[nodiscard]] Cursor all() const { return {*this, 0, end()}; }

 private:
  OpenFile file_;
  std::uint64_t spilled_ = 0;
  std::string tail_;
};

/// Sorts strings byte by byte: in runs that fit `memory`, which are merged as they are read.
class RecordSorter {
 public:
  explicit RecordSorter(std::size_t memory = std::size_t{48} << 20U) : memory_(memory) {}

  void add(std::string_view record);

  /// Call after the last add(), and again to start over.
  void start_reading();

  /// Valid until the next call.
  std::optional<std::string_view> next();

 private:
  struct Head {
    std::string_view record;
    std::size_t run;
  };

  void finish_run();
  void advance(std::size_t run);

  std::size_t memory_;
  std::string unsorted_;
  std::vector<std::size_t> ends_;
  RecordFile runs_;
  std::vector<std::uint64_t> run_ends_;
  std::vector<RecordFile::Cursor> cursors_;
  std::vector<Head> heap_;
  std::optional<std::size_t> last_run_;
};

}  // namespace tducb::cli
