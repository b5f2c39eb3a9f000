// Workbooks as programs and people write them. workbooks.py makes them.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;

class Workbooks : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(sandbox.shell("python3 " TDUCB_SOURCE_DIR "/tests/cli/workbooks.py").status, 0);
  }

  Finished clear(const std::string& words) {
    return sandbox.shell("tducb clear --ceiling 100 --format csv " + words);
  }

  Sandbox sandbox;
};

TEST_F(Workbooks, OpenWhateverTheirPartsAreCalled) {
  EXPECT_TRUE(ended(clear("odd.xlsx"), 0, "Zoë\U0001f600,10,1,1,20\nb_x00EB_\ufffd,20,"));
  sandbox.write("ann.csv", "worker,bid\nann,10\n");
  EXPECT_THAT(clear("ann.csv --history odd.xlsx --sheet Days --time-unit hours --radius-factor 0 "
                    "--mjct-min 1")
                  .out,
              HasSubstr(",36,36,"));
}

}  // namespace
}  // namespace tducb::testing
