// Adding a job to a ledger without putting what is there at risk.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "io/input.hpp"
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

  /// Replaces the file by a copy that ends with the rows of `write_rows`. Throws Error, and leaves
  /// the file as it is, if anything fails or the file is no longer `existing`.
  void append(const std::optional<ExistingLedger>& existing,
              const std::function<void(LedgerWriter&)>& write_rows) const;

 private:
  std::string path_;
  OpenFile lock_;
};

}  // namespace tducb::cli
