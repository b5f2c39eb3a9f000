#pragma once

#include <string_view>

namespace tducb::cli {

/// The release: "1.0.0".
std::string_view version();

}  // namespace tducb::cli
