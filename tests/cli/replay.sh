#!/bin/sh
# Usage: replay.sh PAGE [EMULATOR...] PROGRAM
# Runs each "$ " line in the console blocks of PAGE, and compares all that it prints with the lines below it.
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
sed -n '/^```console$/,/^```$/{/^```/!p;}' "$1" >"$scratch/expected"
shift
grep -q '^\$ ' "$scratch/expected"

mkdir "$scratch/bin" "$scratch/work"
{
  printf '#!/bin/sh\nexec'
  printf " '%s'" "$@"
  printf ' "$@"\n'
} >"$scratch/bin/modlift"
chmod +x "$scratch/bin/modlift"
PATH=$scratch/bin:$PATH

sed -n 's/^\$ //p' "$scratch/expected" | while IFS= read -r command; do
  printf '$ %s\n' "$command"
  (cd "$scratch/work" && sh -c "$command" </dev/null 2>&1) || echo "[status $?]"
done >"$scratch/actual"
diff -u "$scratch/expected" "$scratch/actual"
