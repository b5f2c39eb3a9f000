// The manual stays true: its commands run, its code is the examples', and its links lead somewhere.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "cli/support/sandbox.hpp"
#include "cli/support/transcript.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "tducb/properties/specimens.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

namespace fs = std::filesystem;

const fs::path source = TDUCB_SOURCE_DIR;

/// Each stretch of `text` between an `opening` and the next `closing`.
std::vector<std::string> between(const std::string& text, const std::string& opening,
                                 const std::string& closing) {
  std::vector<std::string> found;
  for (std::size_t at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
    const std::size_t start = at + opening.size();
    at = text.find(closing, start);
    found.push_back(text.substr(start, at - start));
  }
  return found;
}

std::string without_spaces(std::string text) {
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\n'; });
  return text;
}

std::vector<fs::path> pages() {
  std::vector<fs::path> all{source / "README.md"};
  for (const fs::path& file : fs::directory_iterator(source / "docs")) {
    if (file.extension() == ".md") {
      all.push_back(file);
    }
  }
  return all;
}

/// The names by which a link can reach each heading of a page.
std::vector<std::string> anchors(const fs::path& page) {
  std::vector<std::string> headings = between(read_file(page), "# ", "\n");
  for (std::string& heading : headings) {
    heading = cli::replaced(cli::lower_case(heading), " ", "-");
    std::erase_if(heading, [](char letter) { return cli::contains("`',:.?()", letter); });
  }
  return headings;
}

/// The pages that show commands, relative to the repository. One that needs more than the command,
/// such as the proofs, is run by the suite that builds it, and is not run again here.
std::vector<std::string> pages_to_run() {
  std::string suites;
  for (const fs::path& file : fs::recursive_directory_iterator(source / "tests")) {
    if (file.filename().string().ends_with("_test.cpp")) {
      suites += read_file(file);
    }
  }
  std::vector<std::string> found;
  for (const fs::path& page : pages()) {
    const std::string name = page.lexically_relative(source).string();
    if (read_file(page).find("```console\n") != std::string::npos &&
        suites.find("expect_page_is_true(\"" + name + "\")") == std::string::npos) {
      found.push_back(name);
    }
  }
  std::ranges::sort(found);
  return found;
}

std::string name_of_page(const ::testing::TestParamInfo<std::string>& page) {
  return cli::replaced(fs::path(page.param).stem().string(), "-", "_");
}

class Page : public ::testing::TestWithParam<std::string> {};

TEST_P(Page, IsTrue) { expect_page_is_true(GetParam()); }

INSTANTIATE_TEST_SUITE_P(Manual, Page, ::testing::ValuesIn(pages_to_run()), name_of_page);

TEST(Manual, TheLibraryGuideQuotesCompiledExamples) {
  std::string examples;
  for (const char* file :
       {"consumer/platform.cpp", "consumer/exact.cpp", "own_mechanism_test.cpp"}) {
    examples += without_spaces(read_file(source / "docs/examples" / file));
  }
  const auto blocks = between(read_file(source / "docs/library.md"), "```cpp\n", "```");
  EXPECT_FALSE(blocks.empty());
  for (const std::string& block : blocks) {
    EXPECT_NE(examples.find(without_spaces(block)), std::string::npos) << block;
  }
}

TEST(Manual, EverySpecimenIsListed) {
  const std::string page = read_file(source / "docs/verifying.md");
  for (const properties::Specimen& specimen : properties::specimens()) {
    EXPECT_NE(page.find('`' + std::string(specimen.name) + '`'), std::string::npos)
        << specimen.name;
  }
}

TEST(Manual, EveryLawAndMarketIsListed) {
  const std::string laws = read_file(source / "docs/laws.md");
  for (const checker::Law& law : checker::all_laws()) {
    EXPECT_NE(laws.find("\n| `" + std::string(law.name) + "` |"), std::string::npos) << law.name;
  }
  const std::string text =
      read_file(source / "docs/markets.md") + read_file(source / "docs/rounds.md");
  for (const checker::Market* market : checker::all_markets()) {
    EXPECT_NE(text.find("| `" + std::string(market->about().name) + '`'), std::string::npos)
        << market->about().name;
  }
}

TEST(Manual, LinksLeadSomewhereAndTheReadmeLeadsToEveryPage) {
  const std::string readme = read_file(source / "README.md");
  for (const fs::path& page : pages()) {
    EXPECT_TRUE(page == source / "README.md" ||
                readme.find("(docs/" + page.filename().string()) != std::string::npos)
        << page;
    for (const std::string& link : between(read_file(page), "](", ")")) {
      if (link.starts_with("http")) {
        continue;
      }
      const std::size_t mark = link.find('#');
      const fs::path target = mark == 0 ? page : page.parent_path() / link.substr(0, mark);
      ASSERT_TRUE(fs::exists(target)) << page << " links to " << link;
      EXPECT_TRUE(mark == std::string::npos ||
                  std::ranges::count(anchors(target), link.substr(mark + 1)) > 0)
          << page << " links to " << link;
    }
  }
}

}  // namespace
}  // namespace tducb::testing
