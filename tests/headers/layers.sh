#!/bin/sh
# From the top of the sources: checks that each header lies in a folder of the table in docs/architecture.md,
# and includes nothing from a later row. It also checks that each header that the manual names exists.
set -eu

folders=$(sed -n 's/^| `\([a-z]*\/[a-z_]*\)\/` |.*/\1/p' docs/architecture.md)
status=0
find modarith poly gcd hensel -path '*/include/*' -type f | sort | xargs awk -v folders="$folders" '
  function folder(path, parts) { return split(path, parts, "/") == 3 ? parts[1] "/" parts[2] : "" }
  BEGIN { count = split(folders, order); for (i = 1; i <= count; ++i) rank[order[i]] = i }
  FNR == 1 {
    name = FILENAME
    sub(/.*include.modlift./, "", name)
    own = rank[folder(name)]
    # An entry header comes after the folders of its module.
    for (i = 1; i <= count; ++i) if (order[i] ~ "^" substr(name, 1, length(name) - 4) "/") own = i
    if (name == "stream.hpp") own = rank["poly/text"] + 0.5
    if (!own) { print FILENAME ": its folder is not in the table"; failed = 1 }
  }
  /^#include <modlift\// {
    included = substr($2, 10, length($2) - 10)
    if (name !~ /\// && included ~ /^compiled\//) next  # An entry header may declare what is linked.
    target = rank[folder(included)]
    for (i = 1; i <= count; ++i) if (order[i] ~ "^" substr(included, 1, length(included) - 4) "/") target = i + 0.5
    if (!target || target > own) { print FILENAME ":" FNR ": " included " lies above it"; failed = 1 }
  }
  END { exit failed }' || status=1

sources=$(find modarith poly gcd hensel ports tests -type f)
for header in $(grep -oh '[a-z_/0-9]\+\.\(hpp\|inc\)' README.md docs/*.md | sort -u); do
  echo "$sources" | grep -q "\(^\|/\)$header$" && continue
  echo "the manual names $header, which does not exist"
  status=1
done
exit $status
