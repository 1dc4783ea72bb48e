#!/usr/bin/env bash
# Audits each library's noise at epsilon = 1, tests it against two laws, and prints a table.
# Needs `sidehush` and a `python3` with requirements.txt installed. The argument is the number of
# samples for each input.
set -euo pipefail
export LC_NUMERIC=C
cd "$(dirname "$0")"

samples=${1:-100000}
log=$(mktemp)
trap 'rm -f "$log"' EXIT

# finding KEY ARGUMENT...: the verdict and one figure of a run, whether or not it found something.
finding() {
  { sidehush "$2" --json "${@:3}" || (($? == 1)); } | python3 -c '
import json, math, sys
result = json.load(sys.stdin)
figure = result[sys.argv[1]]
if sys.argv[1] == "p_value":
    shown = f"p = {figure:.2g}" if figure > 1e-100 else "p < 1e-100"
else:
    shown = f"ε ≥ {math.floor(figure * 1000) / 1000:.3f}"
print(result["verdict"].replace("_", " "), shown, sep=", ")' "$1"
}

# The tff law is a rounded continuous Laplace plus a shift, cut off at 0 once in 10^12 draws.
rounded=(--law tff --epsilon 1 --delta 1e-12 --sensitivity 1)
shift=$(sidehush calibrate "${rounded[@]}" --json |
  python3 -c 'import json, sys; print(json.load(sys.stdin)["shift"])')

row() {
  local audit discrete continuous whole
  audit=$(finding epsilon_lower_bound audit --epsilon 1 --delta 0 --pair 0 1 --samples "$samples" \
    --confidence 0.9999 --save-log "$log" -- python3 "$1_noise.py" "$2" 1)
  whole=$(awk -F, 'NR == 1 { print; next } { printf "%s,%.0f,%s\n", $1, $2, $3 }' "$log")
  discrete=$(finding p_value conform - --scale 1 --base 0=0 --base 1=1 <<<"$whole")
  continuous=$(finding p_value conform - "${rounded[@]}" \
    --base "0=$((0 - shift))" --base "1=$((1 - shift))" <<<"$whole")
  echo "| $1 | $2 | $audit | $discrete | $continuous |"
}

echo "| Library | Mechanism | Audit | Discrete Laplace | Rounded Laplace |"
echo "|---|---|---|---|---|"
row opendp laplace
row opendp geometric
row pydp laplace
row pydp integer
row diffprivlib laplace
row diffprivlib snapping
row diffprivlib geometric
