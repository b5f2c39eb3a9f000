# Checks the proofs, and extracts their definitions into the program tducb_proved.
find_program(TDUCB_COQC coqc REQUIRED)
find_program(TDUCB_OCAMLFIND ocamlfind REQUIRED)

# Each module comes after those that it imports. The test proofs.audit fails if one is left out.
set(definitions Auction Clearing ComparisonRules Exploration Mechanism)
set(proofs SupplyCurve WholeUnits Laws Examples
  lemmas/Basics lemmas/Validity lemmas/Sorting lemmas/Filling lemmas/Buying lemmas/Pivot
  lemmas/Incentives lemmas/Rank lemmas/Pessimism lemmas/Horizon lemmas/Witnesses
  lemmas/Curve lemmas/Restating lemmas/PriceBounds lemmas/Overflow
  Theorems
  RegretLaws lemmas/Regret RegretTheorems
  Doubles RealLaws
  lemmas/Rounding lemmas/ErrorFree lemmas/Filter lemmas/Premium lemmas/Settlement
  lemmas/FastPayments lemmas/Constraints
  RealTheorems
  Indices RobustUcb Sequential Betting Chance Densities Workers RealRegretLaws RealChanceLaws
  lemmas/Exponential lemmas/Capacities lemmas/Rates lemmas/Steady lemmas/Counterexamples
  RealRegretTheorems
  lemmas/Surrogate lemmas/Means lemmas/Ville lemmas/Bets lemmas/Bernstein lemmas/MjctIndices
  lemmas/Integrals lemmas/Errors lemmas/Logarithms lemmas/Tally lemmas/MttfIndices lemmas/Coverage
  lemmas/Normal
  RealChanceTheorems
  RealPromiseLaws
  lemmas/Rotation lemmas/CubeRoots lemmas/Widths lemmas/Moments lemmas/Convergence
  lemmas/Independence lemmas/SeparatedRun lemmas/Safety lemmas/SeparatedRegret
  RealPromiseTheorems)

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lemmas ${CMAKE_CURRENT_BINARY_DIR}/subject)

# Compiles a module from `folder` after the files in `compiled`, and adds it to them. Any further
# arguments are other files that it writes. Loading Coquelicot warns of its own coercions.
macro(tducb_coq folder module)
  add_custom_command(OUTPUT ${module}.vo ${ARGN}
    COMMAND ${TDUCB_COQC} -q -noglob -w -ambiguous-paths -R . Tducb
            -o ${module}.vo ${folder}/${module}.v
    DEPENDS ${folder}/${module}.v ${compiled}
    COMMENT "Checking ${module}.v"
    VERBATIM)
  list(APPEND compiled ${CMAKE_CURRENT_BINARY_DIR}/${module}.vo)
endmacro()

set(compiled)
foreach(module ${definitions})
  tducb_coq(${CMAKE_CURRENT_SOURCE_DIR} ${module})
endforeach()
tducb_coq(${CMAKE_CURRENT_SOURCE_DIR} subject/Extract proved.ml proved.mli)
add_custom_command(OUTPUT Constants.v COMMAND tducb_constants Constants.v DEPENDS tducb_constants)
tducb_coq(${CMAKE_CURRENT_BINARY_DIR} Constants)
foreach(module ${proofs})
  tducb_coq(${CMAKE_CURRENT_SOURCE_DIR} ${module})
endforeach()

# OCaml writes its objects beside the source, so it is given a copy.
configure_file(subject/subject.ml subject.ml COPYONLY)
set(program ${PROJECT_BINARY_DIR}/tducb_proved)
add_custom_command(OUTPUT ${program}
  COMMAND ${TDUCB_OCAMLFIND} ocamlopt -package zarith,yojson,str -linkpkg
          proved.mli proved.ml subject.ml -o ${program}
  DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/proved.ml ${CMAKE_CURRENT_BINARY_DIR}/subject.ml
  COMMENT "Building tducb_proved"
  VERBATIM)

add_custom_target(tducb_proofs ALL DEPENDS ${compiled} ${program})
set_target_properties(tducb_proofs PROPERTIES
  MODULES "${definitions};subject/Extract;Constants;${proofs}" PROGRAM ${program})
