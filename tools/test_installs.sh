#!/usr/bin/env bash
# Uses the C++ package from outside the checkout: installed, fetched, and as a Debian package.
# Run by `./dev test-installs`, which builds it first. FetchContent sees the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/setup.sh
source tools/setup.sh

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r examples data/tff/lengths_partition_swap.csv "$scratch"
cd "$scratch"

# build_example EXAMPLE FOLDER [CMAKE OPTION...]
build_example() {
  cmake -S "examples/$1" -B "$2" -G Ninja --log-level=WARNING "${@:3}" >/dev/null
  cmake --build "$2" --parallel "$(nproc)"
}

# check_library FOLDER [CMAKE OPTION...]
check_library() {
  build_example padding "$@"
  diff <("$1/pad_and_audit") <(printf 'sensitivity %s\n' '27: no violation found' '9: violation')
}

check_command() {
  local status=0
  "$1" audit lengths_partition_swap.csv --epsilon 1 --delta 1e-4 --json >report.json || status=$?
  ((status == 1))
  grep -q '"violation"' report.json
}

cmake --install "$checkout/build" --prefix prefix >/dev/null
check_command prefix/bin/sidehush
check_library installed -DCMAKE_PREFIX_PATH="$scratch/prefix"
build_example map map -DCMAKE_PREFIX_PATH="$scratch/prefix"
diff <(map/count_apps) <(echo "2 apps; mail has 2 users")
build_example privacy_test kit -DCMAKE_PREFIX_PATH="$scratch/prefix"
kit/privacy_test
echo "installs: cmake --install works"

# A consumer must not need the test tools, even where they are present.
check_library fetched -DSIDEHUSH_GIT_URL="file://$checkout" \
  -DSIDEHUSH_GIT_TAG="$(git -C "$checkout" rev-parse HEAD)" --no-warn-unused-cli \
  -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,rapidcheck,benchmark}=ON
echo "installs: FetchContent works"

if dpkg-query --status sidehush &>/dev/null; then
  echo "installs: this check would replace the installed sidehush package; remove it first" >&2
  exit 2
fi
trap 'as_root dpkg --purge sidehush >/dev/null; rm -rf "$scratch"' EXIT
as_root dpkg --install "$checkout"/dist/sidehush_*.deb >/dev/null
check_command /usr/bin/sidehush
check_library debian
echo "installs: the Debian package works"
