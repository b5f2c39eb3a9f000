#!/usr/bin/env bash
# Fails unless every proof is built and complete, and each file *Theorems.v is free of axioms. One
# whose name starts with Real may use those of the real numbers.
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

# assumptions MODULE THEOREM...: prints what they rest on, one name a line. Coq walks through all
# that a term uses, so one question about many theorems is far quicker than one about each.
assumptions() {
  local module=$1
  cat >Assumptions.v <<COQ
From Tducb Require $module.
Definition audited := ($(printf '@%s, ' "${@:2}") tt).
Redirect "assumptions" Print Assumptions audited.
COQ
  coqc -q -R "$compiled" Tducb Assumptions.v >&2 || return 1
  [[ -s assumptions.out ]] || return 1
  # Each assumption starts a line. Its type may go on over indented lines.
  sed -nE '/^(Axioms:|Closed under the global context)$/d; s/^([^ ]+).*/\1/p' assumptions.out
}

# audit_statements MODULE AXIOM...: its statements may rest on those axioms, and on nothing else.
audit_statements() {
  local module=$1 allowed=" ${*:2} " theorems theorem used axiom
  mapfile -t theorems < <(sed -nE \
    's/^\s*(Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example)\s+([^ :({]+).*/\2/p' \
    "$sources/$module.v")
  ((${#theorems[@]} > 0)) || fail "$module.v states nothing"
  used=$(assumptions "$module" "${theorems[@]/#/$module.}") || fail "coqc cannot load $module"
  for axiom in $used; do
    [[ $allowed != *" $axiom "* ]] || continue
    for theorem in "${theorems[@]}"; do
      [[ $(assumptions "$module" "$module.$theorem") != *"$axiom"* ]] || break
    done
    fail "$theorem rests on assumptions: $(<assumptions.out)"
  done
  used=${used:-no axiom}
  echo "$module: ${used//$'\n'/ }"
  ((statements += ${#theorems[@]}))
}

for module in "${modules[@]}"; do
  case $module in
    Real*Theorems) audit_statements "$module" "${real_axioms[@]}" ;;
    *Theorems) audit_statements "$module" ;;
  esac
done
((statements > 0)) || fail "no module is named *Theorems"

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
