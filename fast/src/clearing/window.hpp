// Narrowing a large job to the offers near its margin, in one pass over the input.
#pragma once

#include "clearing/buffers.hpp"
#include "clearing/intake.hpp"

namespace tducb::fast {

/// The sample is the middle offer of each run of this many.
std::size_t sample_stride(std::size_t workers);

/// Takes in the auction, throwing as take_in() does. The window's need is positive, and no share or
/// payment depends on a dearer offer. A sample only guesses the range: exact sums then confirm it,
/// or else the window is the whole job. Overwrites the buffers' scratch.
Window find_window(const Auction& auction, const ClearingBuffers& buffers);

}  // namespace tducb::fast
