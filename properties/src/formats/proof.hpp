// The member "proof" of a result.
#pragma once

#include "json/build.hpp"
#include "search/interfaces/proof.hpp"

namespace tducb::checker {

Json proof_json(const Proof& proof);
Proof read_proof(const Node& object);

}  // namespace tducb::checker
