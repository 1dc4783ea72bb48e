# shellcheck shell=bash disable=SC2034  # The lists are read by ./dev.
# What each job needs, and the means to install what is missing.

BUILD_PACKAGES=(g++ cmake ninja-build ccache pkg-config libgmp-dev libmpfr-dev libsodium-dev
  libssl-dev libabsl-dev libfmt-dev libboost-dev libprotozero-dev libcli11-dev nlohmann-json3-dev
  libfast-float-dev)
PROOF_PACKAGES=(coq libcoq-coquelicot libzarith-ocaml-dev ocaml-findlib make python3)
TEST_PACKAGES=(catch2 librapidcheck-dev libprotobuf-dev valgrind chromium git groff-base zsh fish)
LINT_PACKAGES=(clang-format-19 clang-tidy-22 shellcheck libbenchmark-dev python3-dev)
FUZZ_PACKAGES=(clang-19 libclang-rt-19-dev)
PACKAGE_PACKAGES=(dpkg-dev file python3-dev)
BENCH_PACKAGES=(libbenchmark-dev time)

VENV=$PWD/build/venv

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "dev: this needs root, and there is no sudo: $*" >&2
    return 2
  fi
}

need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "dev: this script needs Debian 12; docs/install.md shows how to build with CMake" >&2
    return 2
  fi
  local package missing=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  echo "dev: installing ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    -o Dpkg::Use-Pty=0 "${missing[@]}" >&2
}

venv_install() { "$VENV/bin/pip" install --quiet --disable-pip-version-check "$@" >&2; }

# Installs a requirements file into $VENV, unless that very file was installed before.
need_python() {
  local installed=$VENV/installed-${1//\//-}
  need_packages python3-venv ca-certificates
  ! cmp -s "$1" "$installed" || return 0
  echo "dev: installing $1" >&2
  [[ -x $VENV/bin/pip ]] || /usr/bin/python3 -m venv "$VENV"
  venv_install -r "$1"
  cp "$1" "$installed"
}

# auditwheel refuses Debian 12's patchelf as too old. This takes conda-forge's build where there is
# micromamba, and otherwise the copy on PyPI.
need_patchelf() {
  [[ ! -x $VENV/bin/patchelf ]] || return 0
  echo "dev: installing patchelf" >&2
  if command -v micromamba >/dev/null; then
    micromamba create --yes --quiet --prefix "$PWD/build/patchelf" --override-channels \
      --channel conda-forge patchelf=0.19.2 >&2
    ln -sf "$PWD/build/patchelf/bin/patchelf" "$VENV/bin/patchelf"
  else
    venv_install patchelf==0.19.3.0
  fi
}

need_test_tools() {
  need_packages "${BUILD_PACKAGES[@]}" "${PROOF_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
  need_python tools/requirements.txt
}
