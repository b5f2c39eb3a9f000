#!/usr/bin/env bash
# Each property of four_laws_test.cpp fails on a specimen, and RC_PARAMS brings the failure back.
set -euo pipefail
unset RC_PARAMS

counterexample() { sed -n '/^the .*:$/,/^$/p' <<<"$1"; }

while read -r property specimen; do
  run=(env "TDUCB_SPECIMEN=$specimen" "$1" "--gtest_filter=TdUcb.$property")
  if first=$("${run[@]}" 2>&1); then
    echo "$property passed on $specimen"
    exit 1
  fi
  params=$(grep -o 'reproduce=[^"]*' <<<"$first")
  again=$(RC_PARAMS=$params "${run[@]}" 2>&1) && exit 1
  grep -q 'Falsifiable after 1 test' <<<"$again"
  grep 'bids' <<<"$(counterexample "$first")"
  diff <(counterexample "$first") <(counterexample "$again")
done <<'END'
NoWorkerGainsByMisreportingItsCost td-ucb-as-printed
ATruthfulWorkerNeverLoses dropped-ceiling
SharesFitTheirCapacitiesAndCoverWhatCanBeCovered overfills-margin
EachEngineAgreesWithTheReference plain-double-loop
END
