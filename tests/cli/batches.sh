#!/bin/sh
# Each verb that the help lists answers the lines of a batch as it does one problem, with one thread and with three.
# Usage: batches.sh MODLIFT COMMAND..., where the command is the program whose batches are checked.
set -u
modlift=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit 1
set -f

cat >cases <<'CASES'
gcd --cofactors:(x + N*y)*(x - 1);(x + N*y)*(y + 1)
lcm:x^2 - N^2;x - N
cancel:x^2 - N^2;1/y + x/N/y
expand --mod 101:(x + N*y)^3
together --at y=1/2:1/(x + N) + y/(x - y)
derivative --in x:N*y/(x^2 + N)
resultant --in x:x^3 - N*y;x^2 + y*x + N
discriminant --in x:x^3 + y*x + N
sqfree:(x + N*y)^2*(x - y)
factor --minpoly i^2+1:x^2 + N^2*y^2
root --degree 3:(x + N*y)^3
padic --prime 5:N^9
lift --prime 101 --at y=0:(x + N*y + 1)*(x - y + 2);x + 1;x + 2
diophant --prime 101 --power 2:N*x + 1;x + 1;x + 2
CASES

listed=$("$modlift" --help | sed -n '/^Verbs:/,/^$/s/^  \([a-z]*\) .*/\1/p')
[ "$listed" = "$(sed 's/[ :].*//' cases)" ] || { echo "The cases are not those of the verbs: $listed" && exit 1; }

while IFS=: read -r arguments pattern; do
  for n in 2 3 4; do echo "$pattern" | sed "s/N/$n/g"; done >lines
  # shellcheck disable=SC2086
  while read -r line; do
    echo "$line" | tr ';' '\n' | xargs -d '\n' "$modlift" $arguments >one || exit 1
    paste -s -d ';' one | sed 's/;/ ; /g'
  done <lines >expected
  for threads in 1 3; do
    # shellcheck disable=SC2086
    if ! "$@" $arguments --threads $threads --batch lines >found </dev/null || ! diff expected found; then
      echo "$arguments, with $threads threads"
      exit 1
    fi
  done
done <cases
