#!/usr/bin/env bash
# Usage: build_wheel.sh VENV FOLDER. Builds a wheel that carries its native libraries, from the
# source distribution. VENV has requirements-build.txt installed. Run by `./dev package`.
set -euo pipefail
venv=$(realpath "$1")
destination=$(realpath "$2")
cd "$(dirname "$0")/.."
# shellcheck source=python/cached_build.sh
source python/cached_build.sh
export PATH=$venv/bin:$PATH

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
notices=$scratch/notices

# The Debian packages whose code is linked in, compiled in from headers, or copied by auditwheel.
BUNDLED=(libgmp-dev libmpfr-dev libsodium-dev libssl-dev libabsl-dev libfmt-dev
  libboost1.74-dev libprotozero-dev libcli11-dev nlohmann-json3-dev libfast-float-dev)

collect_notices() {
  local package nanobind
  mkdir "$notices"
  cp python/bundled.txt "$notices/README.txt"
  cp /usr/share/common-licenses/{Apache-2.0,GPL-3,LGPL-3} "$notices"
  for package in "${BUNDLED[@]}"; do
    cp "/usr/share/doc/$package/copyright" "$notices/${package%-dev}.txt"
  done
  # shellcheck disable=SC2016  # The fields are dpkg's.
  dpkg-query --show --showformat='${source:Package}=${source:Version}\n' "${BUNDLED[@]}" \
    >"$notices/versions.txt"
  nanobind=$(dirname "$(python -m nanobind --include_dir)")
  cp "$nanobind"-*.dist-info/licenses/LICENSE "$notices/nanobind.txt"
  sed '/\*\//q' "$nanobind/ext/robin_map/include/tsl/robin_map.h" >"$notices/robin-map.txt"
}

collect_notices
python -c 'import sys, scikit_build_core.build as b; b.build_sdist(sys.argv[1])' "$scratch" >&2
tar --extract --file "$scratch"/sidehush-*.tar.gz --directory "$scratch"
CMAKE_ARGS="-DSIDEHUSH_NOTICES=$notices ${CMAKE_ARGS:-}" with_cached_build "$scratch" \
  pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation \
  --wheel-dir "$scratch" "$scratch"/sidehush-*/
auditwheel repair --wheel-dir "$destination" "$scratch"/sidehush-*.whl 2>"$scratch/log" || {
  cat "$scratch/log" >&2
  exit 1
}
