#!/bin/sh
# Measures how many small lines a second rank 0 of modlift-mpi can read, deal, collect and write, by the time
# that it spends on them and not on waiting. Ranks beyond the last column would only wait for it.
# Usage: dealing_bench.sh MPIRUN... -n RANKS MODLIFT_MPI, with at least two ranks and a core for each.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo '| Verb | Lines | Lines in a parcel | A line takes, us | Rank 0 deals, lines/s | Estimated ranks kept busy |'
echo '| --- | --- | --- | --- | --- | --- |'
while IFS=: read -r verb lines format; do
  awk -v lines="$lines" -v format="$format\n" \
    'BEGIN { for (i = 1; i <= lines; ++i) printf format, i % 997 + 1, i % 991 + 1, i % 997 + 1 }' >"$work/lines"
  "$@" "$verb" --stats --batch "$work/lines" >"$work/replies" 2>"$work/stats" </dev/null
  [ "$(wc -l <"$work/replies")" -eq "$lines" ]
  awk -F= -v verb="$verb" '{ s[$1] = $2 } END {
    answering = s["answering_seconds"]
    printf "| `%s` | %d | %.0f | %.1f | %.0f | %.0f |\n", verb, s["lines"], s["lines"] / s["parcels"],
           1e6 * answering / s["lines"], s["lines"] / s["dealing_seconds"], answering / s["dealing_seconds"]
  }' "$work/stats"
done <<'LINES'
gcd:400000:(x + %d*y)*(x - %d); (x + %d*y)*(y + 1)
together:200000:%d/(x + y) + %d/(x - y) + x/(y + %d)
factor:40000:(x^2 + %d*y + z)*(x*y - %d*z + 1)*(x + y*z + %d)
LINES
