// The library's counterexamples and results, with what only the command knows: who was checked.
#pragma once

#include "commands/verify/campaign.hpp"
#include "formats/documents.hpp"
#include "io/input.hpp"

namespace tducb::cli {

using checker::Json;
using checker::JsonFile;
using checker::Node;

inline constexpr std::size_t max_json_bytes = std::size_t{16} << 20U;

JsonFile read_json_file(Input& input);

Json target_json(const Target& target);
/// Nothing if the object names none.
std::optional<Target> read_saved_target(const Node& object);

/// With its target, so that it stands alone.
Json counterexample_json(const checker::Counterexample& found, Target target);
/// The same as a whole file, with its version.
std::string counterexample_file(const checker::Counterexample& found, const Target& target);

std::string campaign_file(const Campaign& campaign);
Campaign read_campaign(const Node& object);

}  // namespace tducb::cli
