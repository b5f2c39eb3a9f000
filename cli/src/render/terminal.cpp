#include "render/terminal.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include "text.hpp"

namespace tducb::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int file) { return ::isatty(file) == 1 && environment("TERM") != "dumb"; }

}  // namespace

std::string coloured(std::string_view text, Tone tone) {
  static const bool enabled = is_terminal(STDOUT_FILENO) && environment("NO_COLOR").empty();
  if (!enabled || tone == Tone::plain) {
    return std::string(text);
  }
  constexpr std::array codes{0, 32, 31, 33};
  return fmt::format("\033[1;{}m{}\033[0m", codes[static_cast<std::size_t>(tone)], text);
}

void tell(std::string_view kind, std::string_view message) noexcept {
  try {
    std::string text = fmt::format("tducb: {}: ", kind);
    for (const std::string_view line : split(message, '\n')) {
      text += harmless(line) + '\n';
    }
    std::fputs(text.c_str(), stderr);
  } catch (const std::exception&) {
    std::fputs("tducb: error: out of memory\n", stderr);
  }
}

bool streams_are_joined() {
  struct stat output {};
  struct stat errors {};
  return ::fstat(STDOUT_FILENO, &output) == 0 && ::fstat(STDERR_FILENO, &errors) == 0 &&
         output.st_dev == errors.st_dev && output.st_ino == errors.st_ino;
}

std::string wrapped(std::string_view paragraph, std::string_view indent) {
  constexpr std::size_t longest_line = 96;
  std::string text;
  std::string line;
  for (const std::string_view word : split(paragraph, ' ')) {
    if (!line.empty() && indent.size() + line.size() + 1 + word.size() > longest_line) {
      text.append(indent).append(line) += '\n';
      line.clear();
    }
    line.append(line.empty() ? "" : " ").append(word);
  }
  return text.append(indent).append(line) += '\n';
}

Progress::Progress(Elsewhere elsewhere)
    : is_terminal_(is_terminal(STDERR_FILENO)),
      enabled_(is_terminal_ || elsewhere == Elsewhere::as_lines) {}

Progress::~Progress() {
  if (drawn_) {
    std::fputs("\r\033[K", stderr);
  }
}

bool Progress::due() const {
  return enabled_ && std::chrono::steady_clock::now() - last_ >=
                         std::chrono::milliseconds(is_terminal_ ? 100 : 1000);
}

void Progress::note(std::string_view kind, std::string_view text) const {
  if (enabled_) {
    std::fputs(is_terminal_ ? "\r\033[K" : "", stderr);
    tell(kind, text);
  }
}

void Progress::show(std::string_view text, std::optional<double> fraction) {
  if (!due()) {
    return;
  }
  last_ = std::chrono::steady_clock::now();
  if (!is_terminal_) {
    tell("progress", text);
    return;
  }
  std::string bar;
  if (fraction) {
    const double done = std::clamp(*fraction, 0.0, 1.0);
    bar = fmt::format("[{:<20}] {:3.0f}% ", std::string(static_cast<std::size_t>(done * 20), '#'),
                      done * 100);
  }
  // Wrapping is off meanwhile, so that a narrow terminal does not scroll.
  std::fputs(fmt::format("\r\033[?7l{}{}\033[K\033[?7h", bar, harmless(text)).c_str(), stderr);
  drawn_ = true;
}

}  // namespace tducb::cli
