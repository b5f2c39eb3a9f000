// Colour, messages and progress.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tducb::cli {

enum class Tone : std::uint8_t { plain, good, bad, doubtful };

/// Coloured if standard output is a terminal and NO_COLOR is not set.
std::string coloured(std::string_view text, Tone tone);

/// Writes "tducb: <kind>: <message>" to standard error, made harmless line by line.
void tell(std::string_view kind, std::string_view message) noexcept;

/// Whether standard output and standard error go to one place, where a message would show twice.
bool streams_are_joined();

/// Breaks a paragraph at spaces, so that it fits a terminal. Ends with a line break.
std::string wrapped(std::string_view paragraph, std::string_view indent = "");

/// One line on standard error, if that is a terminal. It is erased on destruction.
class Progress {
 public:
  /// How it is shown where standard error is no terminal.
  enum class Elsewhere : std::uint8_t { not_at_all, as_lines };

  explicit Progress(Elsewhere elsewhere = Elsewhere::not_at_all);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Whether show() would draw now: it does at most ten times a second, or once as lines.
  [[nodiscard]] bool due() const;

  /// With `fraction`, from 0 to 1, it adds a bar.
  void show(std::string_view text, std::optional<double> fraction = std::nullopt);

  /// A line that stays, above the progress.
  void note(std::string_view kind, std::string_view text) const;

 private:
  bool is_terminal_;
  bool enabled_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace tducb::cli
