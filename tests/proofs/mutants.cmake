# Copies of the shipped clearing.hpp and supply_curve.hpp with one flaw each, for the ties to catch.

# Writes mutants/<name>.inc, where the functions of `original` are members of the struct <name>.
# Members hide the originals, which argument-dependent lookup would find from another namespace.
function(tducb_mutant name correct flawed)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} text)
  string(FIND "${text}" "${correct}" place)
  if(place EQUAL -1)
    message(FATAL_ERROR "The mutant ${name} needs ${original} to contain: ${correct}")
  endif()
  string(REPLACE "${correct}" "${flawed}" text "${text}")
  string(REGEX REPLACE "\nnamespace tducb::reference {(.*)}  // namespace"
    "\nnamespace tducb::reference {\nstruct ${name} {\\1};\n}  // namespace" text "${text}")
  file(GENERATE OUTPUT mutants/${name}.inc CONTENT "${text}")
endfunction()

set(original ${PROJECT_SOURCE_DIR}/reference/include/tducb/reference/clearing.hpp)
tducb_mutant(Unchanged "auction.ceiling" "auction.ceiling")
tducb_mutant(PricesOwnSpare "spare.worker == worker" "spare.worker == worker && spares.empty()")
tducb_mutant(PaysTheFloor "unplaced * auction.ceiling" "unplaced * auction.floor")
tducb_mutant(ForgetsEarlierSpares "payment = payment + externality" "payment = externality")
tducb_mutant(IgnoresCapacity "std::min(auction.capacities[worker], remaining)" "remaining")

set(original ${PROJECT_SOURCE_DIR}/reference/src/supply_curve.hpp)
tducb_mutant(UnchangedCurve "auction.ceiling" "auction.ceiling")
tducb_mutant(KeepsOwnSpare "worker == *marginal &&" "worker == *marginal && order.empty() &&")
tducb_mutant(StopsAtTheLargestShare "shares.end()), marginal_capacity)" "shares.end()), zero)")
tducb_mutant(StopsAtTheMarginalCapacity "*std::max_element(shares.begin(), shares.end())" "zero")
tducb_mutant(ForgetsEarlierSteps "cost = cost + price" "cost = price")
tducb_mutant(TakesTheFirstWinner "order.rbegin(), order.rend(), wins);
  if (marginal == order.rend()" "order.begin(), order.end(), wins);
  if (marginal == order.end()")
