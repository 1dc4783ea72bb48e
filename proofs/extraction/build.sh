#!/usr/bin/env bash
# Extracts the models, and links them with the driver into ./sidehush-model.
set -euo pipefail
proofs=$(dirname "$(dirname "$(readlink -f "$0")")")

rm -rf extracted
mkdir extracted
cd extracted
cp "$proofs"/model/*.v "$proofs"/extraction/{*.v,*.ml} .
for file in $(coqdep -R . Sidehush -sort ./*.v); do
  coqc -noglob -R . Sidehush "$file"
done
ocamlfind ocamlopt -package zarith -linkpkg model.mli model.ml floors.ml driver.ml \
  -o ../sidehush-model
