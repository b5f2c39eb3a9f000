// The JSON of counterexamples and results. Users store both, so what is written here must be read
// by every later release: tests/formats keeps a sample of each.
#pragma once

#include "commands/verify/campaign.hpp"
#include "commands/verify/node.hpp"
#include "render/json_writer.hpp"

namespace tducb::cli {

// Each writer adds members to an object that is already open.

void write_target(JsonWriter& json, const Target& target);
/// Nothing if the object names none.
std::optional<Target> read_saved_target(const Node& object);

void write_scenario(JsonWriter& json, const properties::Scenario& scenario);
properties::Scenario read_scenario(const Node& object);

/// With its target, so that it stands alone.
void write_counterexample(JsonWriter& json, const properties::Counterexample& found, Target target);
properties::Counterexample read_counterexample(const Node& object);

void write_failure(JsonWriter& json, const std::optional<properties::Failure>& failure);

void write_campaign(JsonWriter& json, const Campaign& campaign);
Campaign read_campaign(const Node& object);

inline void write_exact(JsonWriter& json, std::string_view key, const Rational& value) {
  json.key(key).string(reference::to_string(value));
}

properties::Law read_law(const Node& name);
reference::LearnerKind read_learner(const Node& name);

}  // namespace tducb::cli
