#!/usr/bin/env bash
# Fails unless every proof is built and complete, Theorems.v is free of axioms, and RealTheorems.v
# uses only those of the real numbers.
#
#   audit.sh SOURCES COMPILED MODULE...
#
# SOURCES holds the .v files, COMPILED the .vo files, and the MODULEs are those of the build.
# With TDUCB_CHECK_LIBRARY=1, coqchk also checks the parts of Coq's library that they load.
set -euo pipefail
export LC_ALL=C

sources=$(realpath "$1")
compiled=$(realpath "$2")
modules=("${@:3}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "audit: $*"
  exit 1
}

while IFS= read -r file; do
  [[ " ${modules[*]} " == *" ${file%.v} "* ]] || fail "$file is left out of the build"
  [[ -e $compiled/${file}o && ! $sources/$file -nt $compiled/${file}o ]] ||
    fail "$file has not been compiled since it changed"
done < <(find "$sources" -name '*.v' -printf '%P\n')

# The axioms of Coq's own real numbers. The last is the excluded middle.
real_axioms=(ClassicalDedekindReals.sig_forall_dec ClassicalDedekindReals.sig_not_dec
  FunctionalExtensionality.functional_extensionality_dep Classical_Prop.classic)

statements=0

# audit_statements MODULE AXIOM...: its statements may rest on those axioms, and on nothing else.
audit_statements() {
  local module=$1 allowed=" ${*:2} " theorems theorem used axiom
  mapfile -t theorems < <(sed -nE \
    's/^\s*(Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example)\s+([^ :({]+).*/\2/p' \
    "$sources/$module.v")
  ((${#theorems[@]} > 0)) || fail "$module.v states nothing"
  {
    echo "From Tducb Require $module."
    for theorem in "${theorems[@]}"; do
      echo "Redirect \"$theorem\" Print Assumptions $module.$theorem."
    done
  } >Assumptions.v
  coqc -q -R "$compiled" Tducb Assumptions.v || fail "coqc cannot load $module"
  for theorem in "${theorems[@]}"; do
    used=()
    if [[ $(<"$theorem.out") != 'Closed under the global context' ]]; then
      # Each assumption starts a line. Its type may go on over indented lines.
      mapfile -t used < <(sed -nE '/^Axioms:$/d; s/^([^ ]+).*/\1/p' "$theorem.out")
      for axiom in "${used[@]:-unreadable}"; do
        [[ $allowed == *" $axiom "* ]] || fail "$theorem rests on assumptions: $(<"$theorem.out")"
      done
    fi
    echo "$theorem: ${used[*]:-no axiom}"
  done
  ((statements += ${#theorems[@]}))
}

audit_statements Theorems
if [[ -e $sources/RealTheorems.v ]]; then
  audit_statements RealTheorems "${real_axioms[@]}"
fi

# coqchk checks the compiled terms again, without the tactics and plugins that made them. Its
# summary covers every lemma, whether or not a theorem uses it.
arguments=()
for module in "${modules[@]}"; do
  [[ ${TDUCB_CHECK_LIBRARY-} == 1 ]] || arguments+=(-norec)
  arguments+=("Tducb.${module//\//.}")
done
coqchk -silent -o -R "$compiled" Tducb "${arguments[@]}" >summary 2>&1 ||
  fail "coqchk rejects the proofs: $(<summary)"
grep -q '^\* Axioms:' summary || fail "coqchk gave no summary"
# Unless it checks Coq's library too, it lists that library's sealed modules among the axioms. A
# theorem that used a true axiom from there has failed above.
if grep -E '\bTducb\.' summary; then
  fail "coqchk lists the above as assumed or unchecked"
fi
echo "audit: $statements statements in ${#modules[@]} modules, with no axiom but those named above"
