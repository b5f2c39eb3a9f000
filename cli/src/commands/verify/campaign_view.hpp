// Handing a campaign over, in the formats and files that the user asked for.
#pragma once

#include <span>

#include "commands/verify/campaign.hpp"
#include "io/input.hpp"

namespace tducb::cli {

/// --json.
Option json_file_option();

/// --format, --report, --json, --out and --strict.
OptionGroup result_options();

/// Makes the folder of --out, so that a bad one is found before the search and not after it.
void prepare_out_folder(const Arguments& arguments);

/// Saves the counterexamples, writes the report and prints the result. `inputs` were merged.
Exit deliver(Campaign campaign, const Arguments& arguments,
             std::span<const Fingerprint> inputs = {});

}  // namespace tducb::cli
