#!/bin/sh
# Builds and runs a user's project in a temporary directory.
# Usage: run.sh installed|fetch_content|include_flags SOURCE_DIR BUILD_DIR
# The environment gives CMAKE, CPACK, CTEST, CXX and C_EXAMPLE. To save minutes, a subproject precompiles only the
# polynomials, unless COMPILED_UP_TO names a later module.
set -eux
way=$1 source=$2 build=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -R "$source/tests/consumers" .
unset CFLAGS CXXFLAGS CMAKE_BUILD_TYPE

# build_and_run PROJECT CMAKE_ARGUMENT...
build_and_run() {
  project=$1
  shift
  "$CMAKE" -S "consumers/$project" -B "$project" "$@"
  "$CMAKE" --build "$project"
  "$project/consumer"
}

installed() {
  "$CMAKE" --install "$build" --prefix "$work/installed"
  "$CPACK" --config "$build/CPackConfig.cmake" -B archive
  mkdir moved
  tar -x -z -f archive/modlift-*.tar.gz -C moved --strip-components=1
  diff -r -q installed moved
  rm -r installed

  test "$(moved/bin/modlift gcd 'x^2 - y^2' '(x + y)^2')" = "x + y"
  build_and_run find_package -DCMAKE_PREFIX_PATH="$work/moved"
  build_and_run c_only -DCMAKE_PREFIX_PATH="$work/moved" -DMAIN="$C_EXAMPLE"
  PKG_CONFIG_PATH=$(dirname "$(find moved -name modlift.pc)")
  export PKG_CONFIG_PATH
  # shellcheck disable=SC2046
  "${CC:-cc}" -std=c99 "$C_EXAMPLE" $(pkg-config --cflags --libs modlift) -o example
  ./example

  "$CMAKE" -S "$source" -B headers -DMODLIFT_BUILD_PROGRAM=OFF -DMODLIFT_BUILD_C=OFF -DMODLIFT_BUILD_TESTS=OFF
  "$CMAKE" --install headers --prefix "$work/headers_only"
  "$CMAKE" -S consumers/other_processor -B other_processor -DCMAKE_PREFIX_PATH="$work/headers_only"
}

fetch_content() {
  mkdir repository
  (cd "$source" && cp -R CMakeLists.txt modarith poly gcd hensel ports tests "$work/repository")
  export GIT_CONFIG_GLOBAL=/dev/null
  unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
  git -C repository init -q -b main
  git -C repository add .
  git -C repository -c user.name=test -c user.email=test@example.invalid commit -q -m Snapshot
  build_and_run fetch_content -DMODLIFT_URL="file://$work/repository" -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON \
    -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DMODLIFT_COMPILED_UP_TO="${COMPILED_UP_TO:-poly}"

  # The parent compiles its own file alone, with no flag added but the standard and the include paths.
  test "$(find fetch_content -name '*.o' | wc -l)" -eq 1
  "$CTEST" --test-dir fetch_content -N | grep 'Total Tests: 0'
  flags=$(grep '"command".*/consumer\.dir' fetch_content/compile_commands.json | tr ' ' '\n' | grep '^-')
  test -z "$(echo "$flags" | grep -E -v '^(-I.*|-isystem|-std=gnu\+\+2[0a]|-DBOOST_ALL_NO_LIB|-o|-c)$')"
  test -z "$(grep -E '^(CMAKE_BUILD_TYPE|CMAKE_CXX_FLAGS):STRING=.' fetch_content/CMakeCache.txt)"

  # The library is optimised, though the parent is not.
  "$CMAKE" --build fetch_content --target quick_consumer
  fetch_content/quick_consumer
  grep '"command".*modlift_compiled\.dir' fetch_content/compile_commands.json | grep -q -e -O2
}

include_flags() {
  "$CXX" -std=c++20 -O3 -ffast-math -I"$source/modarith/include" -I"$source/poly/include" \
    -I"$source/gcd/include" consumers/main.cpp -o consumer
  ./consumer
}

"$way"
