// Keeps the manual true: runs the commands that a page shows.
#pragma once

#include <string>

namespace tducb::testing {

/// Runs, in order and in one folder that has a copy of docs/examples, each command of the page's
/// ```console blocks. `page` is relative to the repository. A test fails if the output differs from
/// what the page shows, or if the page has no command.
///
/// A command starts with "$ ", and goes on after a line that ends in a backslash. Its output is
/// standard output and standard error together. "..." stands for any text within a line, or alone
/// for any number of lines. `echo $?` gives the status of the command before it.
void expect_page_is_true(const std::string& page);

}  // namespace tducb::testing
