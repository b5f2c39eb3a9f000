// Adding a job to a ledger without putting what is there at risk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "io/input.hpp"
#include "io/output_file.hpp"
#include "ledger/writer.hpp"

namespace tducb::cli {

/// A ledger as it was read.
struct ExistingLedger {
  LedgerLayout layout;
  Fingerprint fingerprint;
};

/// Construct it before reading the ledger: other appenders then wait until it is destroyed.
class LedgerAppender {
 public:
  explicit LedgerAppender(std::string path);

  /// Whether the file is missing or has no bytes.
  [[nodiscard]] bool is_new() const;

  /// Writes a copy of the file that ends with the rows of `write_rows`. Throws Error if anything
  /// fails, or the file is no longer `existing`.
  void prepare(const std::optional<ExistingLedger>& existing, Fractions fractions,
               const std::function<void(LedgerWriter&)>& write_rows);

  /// Puts the copy in the file's place. Until then the file is as it was.
  void commit();

 private:
  std::string path_;
  OpenFile lock_;
  std::pair<std::uintmax_t, std::filesystem::file_time_type> prepared_for_;
  std::optional<OutputFile> copy_;
  std::optional<LedgerWriter> writer_;
};

}  // namespace tducb::cli
