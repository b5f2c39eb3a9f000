#!/usr/bin/env bash
# Fails unless every proof is built, complete and free of assumptions.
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

mapfile -t theorems < <(sed -nE \
  's/^\s*(Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example)\s+([^ :({]+).*/\2/p' \
  "$sources/Theorems.v")
((${#theorems[@]} > 0)) || fail "Theorems.v states nothing"

{
  echo 'From Tducb Require Theorems.'
  for theorem in "${theorems[@]}"; do
    echo "Redirect \"$theorem\" Print Assumptions Theorems.$theorem."
  done
} >Assumptions.v
coqc -q -R "$compiled" Tducb Assumptions.v || fail "coqc cannot load the theorems"
for theorem in "${theorems[@]}"; do
  assumptions=$(<"$theorem.out")
  [[ $assumptions == 'Closed under the global context' ]] ||
    fail "$theorem rests on assumptions: $assumptions"
  echo "$theorem: $assumptions"
done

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
echo "audit: ${#theorems[@]} statements in ${#modules[@]} modules, with no assumption"
