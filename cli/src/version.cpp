#include "version.hpp"

namespace tducb::cli {

std::string_view version() { return TDUCB_VERSION; }

}  // namespace tducb::cli
