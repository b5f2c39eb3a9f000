// A subject's reply is refused with a SubjectFailure, or declines, or has a value for each worker.
#include "fuzzing.hpp"
#include "subjects/protocol.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace tducb;
  constexpr std::size_t workers = 3;
  try {
    const checker::Reply reply =
        checker::parse_reply(fuzzing::text_of(bytes, size), 7, workers, {0, workers}, true);
    fuzzing::require(
        reply.error || (reply.allocation.size() == workers && reply.payments.size() == workers),
        "an outcome has one share and one payment for each worker");
  } catch (const properties::SubjectFailure& failure) {
    fuzzing::require(!std::string_view(failure.what()).empty(), "a refusal gives its cause");
  }
  return 0;
}
