#!/usr/bin/env bash
# Builds each fuzz/NAME_fuzzer.cpp with libFuzzer and the sanitizers, and runs it.
#   tools/fuzz.sh                  a short run of every fuzzer, from a fixed seed
#   tools/fuzz.sh SECONDS [NAME]   a longer one from a fresh seed, which keeps its corpus
# A fuzzer lists what it needs in comments of the form `// Sources: PATTERN...`. It starts from
# fuzz/seeds/NAME/ and uses fuzz/NAME.dict, if they exist. Failing inputs go to build/fuzz/.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."

seconds=${1:-}
out=build/fuzz
mkdir -p "$out"

build() {
  local name=$1 fuzzer=fuzz/$1_fuzzer.cpp patterns libraries
  patterns=$(sed -n 's|^// Sources: ||p' "$fuzzer" | tr '\n' ' ')
  read -ra libraries <<<"$(pkg-config --libs fmt libsodium gmpxx mpfr)"
  # One translation unit compiles several times faster than its parts.
  bash -O nullglob -c "printf '#include \"%s\"\n' $patterns $fuzzer" >"$out/$name.cpp"
  "${FUZZ_CXX:-clang++-19}" -std=c++20 -O1 -gline-tables-only -I. -Isrc -Isamplers \
    -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    "$out/$name.cpp" "${libraries[@]}" -o "$out/$name"
}

run() {
  local name=$1 corpus=$out/$1-corpus
  local flags=(-max_len=2048 -timeout=20 -malloc_limit_mb=256 "-artifact_prefix=$out/$name-")
  if [[ -n $seconds ]]; then
    flags+=("-max_total_time=$seconds")
  else
    corpus=$out/$name-short-corpus
    rm -rf "$corpus"
    flags+=(-seed=1 -runs=30000)
  fi
  mkdir -p "$corpus"
  if [[ -f fuzz/$name.dict ]]; then flags+=("-dict=fuzz/$name.dict"); fi
  flags+=("$corpus")
  if [[ -d fuzz/seeds/$name ]]; then flags+=("fuzz/seeds/$name"); fi
  if ! "$out/$name" "${flags[@]}" >"$out/$name.log" 2>&1; then
    tail -n 60 "$out/$name.log" >&2
    return 1
  fi
  echo "$name: $(tail -n 1 "$out/$name.log")"
}

pids=()
for fuzzer in fuzz/${2:-*}_fuzzer.cpp; do
  name=$(basename "$fuzzer" _fuzzer.cpp)
  (build "$name" && run "$name") &
  pids+=($!)
done
status=0
for pid in "${pids[@]}"; do wait "$pid" || status=1; done
exit "$status"
