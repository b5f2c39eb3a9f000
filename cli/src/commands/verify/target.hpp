// What is under test: a built-in mechanism, a flawed specimen, or an outside program.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "commands/shared_options.hpp"
#include "search/auction_part.hpp"

namespace tducb::cli {

struct Target {
  enum class Kind : std::uint8_t { mechanism, specimen, subject };

  Kind kind = Kind::mechanism;
  std::string name = "td-ucb";      ///< For an outside program, its command.
  std::string engine = "both";      ///< For a mechanism: "exact", "fast" or "both".
  std::uint64_t explore_first = 0;  ///< For td-ucb-separated.
  std::optional<Rational> tolerance;
  Rational payment_tolerance;
  std::string against;    ///< The command of a second program, if there is one.
  bool is_label = false;  ///< Whether `name` and `against` only describe their commands.

  /// Nothing unless it is a mechanism.
  [[nodiscard]] std::optional<reference::Rule> rule() const {
    return kind == Kind::mechanism ? reference::rule_named(name) : std::nullopt;
  }

  bool operator==(const Target&) const = default;
};

/// The option that chooses a target of this kind, which is also its key in a document.
std::string_view name(Target::Kind kind);

inline constexpr std::array target_kinds{Target::Kind::mechanism, Target::Kind::specimen,
                                         Target::Kind::subject};

/// Empty if the name is one of that kind's, and else the cause.
std::string fault_in(const Target& target);

/// --mechanism, --specimen, --subject, --against, the tolerances, and what goes with them.
OptionGroup target_options();

/// Whether the user named a mechanism, a specimen or a subject.
bool names_target(const Arguments& arguments);

/// `saved`, with whatever the user gave in its place.
Target read_target(const Arguments& arguments, Target saved = {});

std::string describe(const Target& target);

/// The subjects of a target. An outside program is started when it is first asked. Its command
/// comes from the arguments alone, and never from a saved file.
class Subjects {
 public:
  Subjects(const Target& target, const Arguments& arguments);

  [[nodiscard]] const checker::Subjects& all() const { return all_; }

 private:
  std::vector<std::shared_ptr<checker::Subject>> owned_;
  checker::Subjects all_;
};

}  // namespace tducb::cli
