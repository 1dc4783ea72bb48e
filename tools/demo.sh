#!/usr/bin/env bash
# Audits three logs of message lengths recorded from TensorFlow Federated. Run by `./dev demo`.
set -euo pipefail
cd "$(dirname "$0")/.."

# show LOG EXPECTED_STATUS EXPLANATION [OPTION...]
# The explanation is printed only after the verdict that it explains.
show() {
  local status=0 command=(sidehush audit "data/tff/$1" --epsilon 1 --delta 1e-4 "${@:4}")
  printf '\n$ %s\n' "${command[*]}"
  PATH=$PWD/build/bin:$PATH "${command[@]}" || status=$?
  if ((status != $2)); then
    echo "demo: the audit of $1 should exit with $2, not $status" >&2
    exit 2
  fi
  printf '\n=> %s\n' "$3"
}

echo "Can the length of a message give away one client's data? TFF claims ε = 1, δ = 1e-4."
show lengths_paper_unpadded.csv 1 \
  "Without padding it can: a new group makes the message 27 bytes longer, every time."
show lengths_worst_case_padded.csv 0 \
  "With padding, lengths a full 540 bytes apart use nearly the whole budget, but not more."
show lengths_partition_swap.csv 1 \
  "A real fault: a client can shrink one part and grow another, and TFF pads for only one." \
  --report build/demo.html
printf '\nThe last audit as a page: build/demo.html\n'
