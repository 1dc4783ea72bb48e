#!/usr/bin/env bash
# Usage: test_installs.sh WHEEL. Outside the checkout, installs the wheel and runs python/tests,
# then installs the last commit with pip from a git URL. Run by `./dev test-installs`.
set -euo pipefail
wheel=$(realpath "$1")
cd "$(dirname "$0")/.."
# shellcheck source=python/cached_build.sh
source python/cached_build.sh

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r python/tests pyproject.toml data/tff/lengths_partition_swap.csv "$scratch"
cd "$scratch"
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1

# pip_install VENV ARGUMENT...
pip_install() { "$1/bin/pip" install --no-compile "${@:2}"; }

# check_audits VENV
check_audits() {
  local status=0
  "$1/bin/sidehush" audit lengths_partition_swap.csv --epsilon 1 --delta 1e-4 >report || status=$?
  ((status == 1))
  grep -q '^Violation' report
  "$1/bin/python" - <<'END'
import sidehush

a, b = sidehush.sample(20_000, scale=1, seed=1), sidehush.sample(20_000, scale=1, seed=2)
assert sidehush.audit(a, b + 1, epsilon=1, delta=1e-4).verdict == "no_violation_found"
assert sidehush.audit(a, b + 2, epsilon=1, delta=1e-4).verdict == "violation"
END
}

# Fails if the package in VENV takes more from the system than the C and C++ runtimes, or carries
# a library that has no notice.
check_libraries() {
  local packages=("$1"/lib/python3*/site-packages) library
  ldd "${packages[0]}"/{sidehush/_native*.so,_sidehush_command/sidehush} >libraries
  if grep ' => ' libraries | grep -vE 'sidehush\.libs/|lib(c|m|gcc_s|stdc\+\+)\.so'; then return 1; fi
  for library in "${packages[0]}"/sidehush.libs/*; do
    library=$(basename "$library" | sed 's/[-_].*//; s/libcrypto/libssl/; s/libgmpxx/libgmp/')
    ls "${packages[0]}"/sidehush-*.dist-info/licenses/bundled/"$library.txt" >/dev/null
  done
}

/usr/bin/python3 -m venv wheel
pip_install wheel "$wheel"
check_audits wheel
check_libraries wheel
pip_install wheel "${wheel}[dask]" --requirement "$checkout/python/requirements-test.txt"
wheel/bin/pytest -q tests
echo "installs: the wheel works"

/usr/bin/python3 -m venv git
mkdir pip
TMPDIR=$scratch/pip with_cached_build "$scratch/pip" \
  pip_install git "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)"
check_audits git
echo "installs: pip install from git works"
