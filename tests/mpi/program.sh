#!/bin/sh
# modlift-mpi answers as modlift does. Usage: program.sh MODLIFT MPIRUN_COMMAND...
set -u
modlift=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit 1

echo '(a*b + 10^30*c*d + e + 1)^4 * (a + b + c + d + e + 2)^8' >first
echo '(a*b + 10^30*c*d + e + 1)^4 * (a - b + c - d + 3*e)^8' >second
for i in $(seq 40); do echo "(x + $i*y)^3 * (x - 1); (x + $i*y)^2 * (y + 1)^$i"; done >good
echo '(x + y + z + 1)^9 + x' >third
echo '(x - y + 2*z)^8 + z' >fourth
seq 5000 | sed 's/.*/x^2 - &^2; x + &/' >many
{ cat good && echo 'x + ; y' && cat good; } >bad

while read -r expected arguments; do
  # shellcheck disable=SC2086
  "$modlift" $arguments >serial.out 2>serial.err </dev/null
  # shellcheck disable=SC2086
  "$@" $arguments >ranks.out 2>ranks.err </dev/null
  status=$?
  grep '^modlift' ranks.err >messages
  if [ "$status" -ne "$expected" ] || ! diff serial.out ranks.out || ! diff serial.err messages; then
    echo "modlift-mpi $arguments: status $status"
    cat ranks.err
    exit 1
  fi
done <<CASES
0 gcd --cofactors --algorithm sparse @first @second
0 resultant --in x @third @fourth
0 gcd --batch good
0 gcd --batch many
2 gcd --batch bad
2 gcd @first @missing
3 gcd --max-memory 64K @first @second
CASES
