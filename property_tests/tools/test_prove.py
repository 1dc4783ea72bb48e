"""tools/prove.py accepts a real proof, and refuses each way of passing off something less."""

import subprocess
import sys
from pathlib import Path

import pytest

PROVE = Path(__file__).resolve().parents[2] / "tools" / "prove.py"
SOUND = "Theorem claim : 1 + 1 = 2.\nProof. reflexivity. Qed.\n"


def prove(folder, text):
    sources = folder / "proofs"
    sources.mkdir(exist_ok=True)
    (sources / "Claims.v").write_text(text)
    command = [sys.executable, PROVE, sources, folder / "build"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_proof_passes_until_it_is_broken(tmp_path):
    assert "1 statements checked, on 0 standard axioms" in prove(tmp_path, SOUND).stdout
    assert "unchanged" in prove(tmp_path, SOUND).stdout
    for _ in range(2):
        broken = prove(tmp_path, SOUND.replace("2", "3"))
        assert broken.returncode == 1
        assert "Unable to unify" in broken.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Theorem claim : False.\nAdmitted.\n", "uses Admitted"),
        ("Axiom wish : False.\n" + SOUND, "uses Axiom"),
        ("Hypothesis wish : False.\nTheorem claim : False.\nProof. exact wish. Qed.\n", "wish"),
        (
            "Require Import ProofIrrelevance.\n"
            "Theorem claim : forall p q : True, p = q.\nProof. apply proof_irrelevance. Qed.\n",
            "rests on ProofIrrelevance.proof_irrelevance",
        ),
        (
            "Unset Guard Checking.\nFixpoint spin (n : nat) : False := spin n.\n"
            "Set Guard Checking.\nTheorem claim : False.\nProof. exact (spin 0). Qed.\n",
            "rests on Claims.spin",
        ),
        ("Definition nothing := 0.\n", "holds no theorem"),
    ],
    ids=["admitted", "axiom", "loose hypothesis", "library axiom", "endless recursion", "empty"],
)
def test_less_than_a_proof_is_refused(tmp_path, text, cause):
    result = prove(tmp_path, text)
    assert result.returncode == 1
    assert cause in result.stderr
