# Copies of the shipped clearing.hpp with one flaw each, for the ties to catch.
set(original ${PROJECT_SOURCE_DIR}/reference/include/tducb/reference/clearing.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})

# Writes mutants/<name>.inc, where the header's functions are members of the struct <name>. Members
# hide the originals, which argument-dependent lookup would find from inside another namespace.
function(tducb_mutant name correct flawed)
  file(READ ${original} text)
  string(FIND "${text}" "${correct}" place)
  if(place EQUAL -1)
    message(FATAL_ERROR "The mutant ${name} needs clearing.hpp to contain: ${correct}")
  endif()
  string(REPLACE "${correct}" "${flawed}" text "${text}")
  string(REGEX REPLACE "\nnamespace tducb::reference {(.*)}  // namespace"
    "\nnamespace tducb::reference {\nstruct ${name} {\\1};\n}  // namespace" text "${text}")
  file(GENERATE OUTPUT mutants/${name}.inc CONTENT "${text}")
endfunction()

tducb_mutant(Unchanged "auction.ceiling" "auction.ceiling")
tducb_mutant(PricesOwnSpare "spare.worker == worker" "spare.worker == worker && spares.empty()")
tducb_mutant(PaysTheFloor "unplaced * auction.ceiling" "unplaced * auction.floor")
tducb_mutant(ForgetsEarlierSpares "payment = payment + externality" "payment = externality")
tducb_mutant(IgnoresCapacity "std::min(auction.capacities[worker], remaining)" "remaining")
