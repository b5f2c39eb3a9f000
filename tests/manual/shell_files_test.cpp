// The manual page and the bash completion, as man and bash see them, against `tducb --help`.
#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "cli/support/sandbox.hpp"
#include "options/command.hpp"
#include "program/commands.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;
using Words = std::set<std::string>;

/// The first group of each match.
Words matches(const std::string& text, const char* pattern) {
  const std::regex expression(pattern);
  return {std::sregex_token_iterator(text.begin(), text.end(), expression, 1), {}};
}

Words options_in_help(const std::string& command) {
  return matches(Sandbox().tducb({command, "--help"}).out, "\n  (?:-h,)?(--[a-z0-9-]+)");
}

/// What Tab offers for the last of `words`. "default" and "dirnames" leave the names of files and
/// of folders to bash.
Words offered(const std::string& words) {
  const Finished bash = Sandbox().shell("source '" TDUCB_BINARY_DIR
                                        "/tducb.bash'\n"
                                        "COMP_WORDS=(tducb " +
                                        words + R"()
      COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
      compopt() { echo "$2"; }
      complete -p tducb >/dev/null && _tducb tducb "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
      echo "${COMPREPLY[@]}")");
  EXPECT_EQ(bash.err, "") << words;
  return matches(bash.out, "(\\S+)");
}

TEST(Completion, OffersTheOptionsThatHelpLists) {
  for (const cli::Command& command : cli::all_commands()) {
    EXPECT_TRUE(offered("''").contains(command.name)) << command.name;
    EXPECT_EQ(offered(command.name + " --"), options_in_help(command.name));
  }
}

TEST(Completion, OffersWhatCanFollow) {
  EXPECT_EQ(offered("sim"), Words{"simulate"});
  EXPECT_EQ(offered("simulate --engine ''"), (Words{"exact", "fast"}));
  EXPECT_EQ(offered("simulate --format = j"), Words{"json"});
  EXPECT_EQ(offered("verify --fail-fast --see"), Words{"--seed"});
  EXPECT_EQ(offered("audit --ceiling 100 led"), Words{"default"});
  EXPECT_EQ(offered("clear --config ''"), Words{"default"});
  EXPECT_EQ(offered("verify --out ''"), Words{"dirnames"});
  EXPECT_EQ(offered("clear --ceiling ''"), Words{});
  EXPECT_EQ(offered("nonsense --"), Words{});
}

TEST(ManualPage, HasEveryOptionAndExampleAndNoFaultOfRoff) {
  const Finished man =
      Sandbox().shell("groff -man -ww -Tascii -P-cbou -rLL=1000n '" TDUCB_BINARY_DIR "/tducb.1'");
  ASSERT_EQ(man.status, 0) << man;
  EXPECT_EQ(man.err, "");
  const auto section = [&](const std::string& heading) {
    const std::string rest = man.out.substr(man.out.find('\n' + heading + '\n') + 1);
    return rest.substr(0, std::min(rest.find("\ntducb "), rest.find("\nEXIT STATUS")));
  };
  for (const cli::Command& command : cli::all_commands()) {
    const std::string text = section("OPTIONS OF EVERY COMMAND") + section("tducb " + command.name);
    EXPECT_EQ(matches(text, "\n {7}(--[a-z0-9-]+)"), options_in_help(command.name));
    for (const cli::Example& example : command.examples) {
      EXPECT_THAT(text, HasSubstr(example.command));
    }
  }
}

}  // namespace
}  // namespace tducb::testing
