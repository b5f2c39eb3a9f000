#include "cli/support/transcript.hpp"

#include <gtest/gtest.h>

#include <span>

#include "cli/support/sandbox.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

constexpr std::string_view anything = "...";

struct Step {
  std::size_t line;
  std::string command;
  std::vector<std::string_view> shown;
};

std::vector<Step> steps_of(std::string_view page) {
  std::vector<Step> steps;
  bool in_block = false;
  std::size_t number = 0;
  for (const std::string_view line : cli::split(page, '\n')) {
    ++number;
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      steps.push_back({number, std::string(line.substr(2))});
    } else if (in_block && !steps.empty() && steps.back().command.ends_with('\\')) {
      steps.back().command.append("\n").append(line);
    } else if (in_block && !steps.empty()) {
      steps.back().shown.push_back(line);
    }
  }
  return steps;
}

bool matches(std::string_view shown, std::string_view actual) {
  const std::size_t gap = shown.find(anything);
  if (gap == std::string_view::npos || !actual.starts_with(shown.substr(0, gap))) {
    return shown == actual;
  }
  for (std::size_t rest = gap; rest <= actual.size(); ++rest) {
    if (matches(shown.substr(gap + anything.size()), actual.substr(rest))) {
      return true;
    }
  }
  return false;
}

bool matches(std::span<const std::string_view> shown, std::span<const std::string_view> actual) {
  if (shown.empty()) {
    return actual.empty();
  }
  if (cli::trimmed(shown.front()) != anything) {
    return !actual.empty() && matches(shown.front(), actual.front()) &&
           matches(shown.subspan(1), actual.subspan(1));
  }
  for (std::size_t skipped = 0; skipped <= actual.size(); ++skipped) {
    if (matches(shown.subspan(1), actual.subspan(skipped))) {
      return true;
    }
  }
  return false;
}

}  // namespace

void expect_page_is_true(const std::string& page) {
  const std::filesystem::path source = TDUCB_SOURCE_DIR;
  const std::string text = read_file(source / page);
  const Sandbox sandbox;
  std::filesystem::create_directory(sandbox.path("docs"));
  std::filesystem::copy(source / "docs/examples", sandbox.path("docs/examples"),
                        std::filesystem::copy_options::recursive);
  const std::vector<Step> steps = steps_of(text);
  EXPECT_FALSE(steps.empty()) << page << " has no console block";
  int status = 0;
  for (const Step& step : steps) {
    const Finished run =
        sandbox.shell("exec 2>&1; (exit " + std::to_string(status) + ")\n" + step.command);
    status = run.status;
    std::vector<std::string_view> actual = cli::split(run.out, '\n');
    if (actual.back().empty()) {
      actual.pop_back();
    }
    EXPECT_TRUE(matches(std::span(step.shown), std::span(actual)))
        << page << ':' << step.line << ": " << step.command << "\nprints instead:\n"
        << run.out;
  }
}

}  // namespace tducb::testing
