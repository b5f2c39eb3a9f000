#include "describe.hpp"
#include "text.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::string_view page_opening = R"(.nh
.ad l
.SH NAME
tducb \- check claims that an auction is truthful
)";

constexpr std::string_view page_description = R"(.SH DESCRIPTION
An auction is truthful if no bidder gains by lying.
.B tducb
searches any implementation for a profitable lie, audits records of what was paid,
and runs the TD\-UCB auction as a reference to compare them with.
.PP
Numbers are read exactly: 0.1 is one tenth.
The file name \- is standard input.
Results go to standard output, and errors and progress to standard error.
.B tducb \-\-version
prints the release.
.SH OPTIONS OF EVERY COMMAND
)";

constexpr std::string_view page_closing = R"(.SH EXIT STATUS
.TP
.B 0
All holds.
.TP
.B 1
A law is violated, or the job cannot be covered.
.TP
.B 2
Bad input or usage.
.TP
.B 3
Inconclusive: the program under test failed, nothing was checked, or the run was interrupted.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns off colour on a terminal.
.TP
.B TMPDIR
The folder for temporary files.
.SH SEE ALSO
The full manual starts at
.IR share/doc/tducb/README.md ,
under
.I /usr
or wherever tducb was installed.
)";

/// Plain text that roff prints as it is, so that a command can be copied from the page.
std::string roff(std::string_view text) {
  std::string escaped = replaced(replaced(text, "\\", "\\e"), "-", "\\-");
  escaped = replaced(replaced(escaped, "'", "\\(aq"), "\"", "\\(dq");
  return "\\&" + replaced(escaped, "\n", "\n.br\n\\&");
}

std::string bold(std::string_view text) { return "\\fB" + roff(text) + "\\fR"; }
std::string italic(std::string_view text) { return "\\fI" + roff(text) + "\\fR"; }

std::string usage(const Option& option) {
  if (option.positional) {
    return italic(option.value) +
           (option.repeatable && !option.value.ends_with("...") ? "..." : "");
  }
  return bold("--" + option.name) + (option.value.empty() ? "" : ' ' + italic(option.value));
}

std::string synopsis(const Command& command) {
  std::string line = bold("tducb " + command.name) + " [" + italic("OPTIONS") + ']';
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      if (option.required) {
        line += ' ' + usage(option);
      } else if (option.positional) {
        line += " [" + usage(option) + ']';
      }
    }
  }
  return line + "\n.br\n";
}

std::string option_list(const Options& options) {
  std::string list;
  for (const Option& option : options) {
    std::string help = option.help + '.';
    help += option.choices.empty() ? "" : "\nOne of: " + joined(option.choices) + '.';
    help += option.fallback ? "\nDefault: " + *option.fallback : "";
    list += ".TP\n" + usage(option) + '\n' + roff(help) + '\n';
  }
  return list;
}

std::string section(const Command& command) {
  std::string text = ".SH " + roff("tducb " + command.name) + '\n' + roff(command.summary) + ".\n";
  for (const Example& example : command.examples) {
    text += ".PP\n" + roff(example.purpose) + ":\n.RS 4\n" + bold(example.command) + "\n.RE\n";
  }
  for (const OptionGroup& group : command.groups) {
    text += ".SS " + roff(group.heading) + '\n' + option_list(group.options);
  }
  return text;
}

}  // namespace

std::string manual_page(std::span<const Command> commands, const Options& common) {
  std::string page =
      R"(.TH TDUCB 1 "" "tducb )" + std::string(version()) + "\" \"User Commands\"\n";
  page += page_opening;
  page += ".SH SYNOPSIS\n";
  for (const Command& command : commands) {
    page += synopsis(command);
  }
  page += page_description;
  page += option_list(common);
  for (const Command& command : commands) {
    page += section(command);
  }
  return page += page_closing;
}

}  // namespace tducb::cli
