// A subject's reply is refused with a SubjectFailure, or declines, or has a value for each worker.
#include "fuzzing.hpp"
#include "subjects/protocol.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace tducb;
  constexpr std::size_t workers = 3;
  try {
    const properties::Answer answer =
        properties::parse_reply(fuzzing::text_of(bytes, size), 7, workers);
    fuzzing::require(!answer.outcome || (answer.outcome->allocation.size() == workers &&
                                         answer.outcome->payments.size() == workers),
                     "an outcome has one share and one payment for each worker");
  } catch (const properties::SubjectFailure& failure) {
    fuzzing::require(!std::string_view(failure.what()).empty(), "a refusal gives its cause");
  }
  return 0;
}
