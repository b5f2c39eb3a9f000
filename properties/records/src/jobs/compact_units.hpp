// What lets reference/src/whole_units.hpp scale compact numbers.
#pragma once

#include "reference/src/whole_units.hpp"
#include "tducb/properties/detail/compact_number.hpp"

namespace tducb::properties::detail {

inline reference::Parts parts_of(const CompactNumber& value) {
  const auto parts = value.small_fraction();
  return parts ? reference::Parts{parts->first, parts->second} : reference::parts_of(value.exact());
}

}  // namespace tducb::properties::detail
