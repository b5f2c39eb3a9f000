// The reference's totals, quicker on a million rows.
#pragma once

#include <span>

#include "tducb/reference/number.hpp"

namespace tducb::cli {

reference::Rational sum_of(std::span<const reference::Rational> terms);

/// The spans have one length.
reference::Rational sum_of_products(std::span<const reference::Rational> left,
                                    std::span<const reference::Rational> right);

}  // namespace tducb::cli
