"""Help, the man page and completion, which all come from the table of commands."""

import re
import subprocess
from pathlib import Path

import pytest

FILES = Path(__file__).resolve().parents[2] / "src/sidehush/cli/commands"
COMMANDS = sorted(file.stem for file in FILES.glob("*.cpp"))


def test_version(sidehush):
    assert re.fullmatch(r"sidehush \d+\.\d+\.\d+\n", sidehush("--version").out)


@pytest.mark.parametrize("words", [[], ["frobnicate"], ["--json"], ["calibrate", "--frob"]])
def test_bad_usage_points_to_the_help(sidehush, words):
    run = sidehush(*words, status=2)
    assert "--help" in run.err
    assert run.out == ""


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_that_uses_real_flags(sidehush, command):
    options, example = sidehush(command, "--help").out.split("Example:\n")
    assert example.split()[:2] == ["sidehush", command]
    own_words = re.split(r" (?:--|\|) ", example)[0]
    assert all(flag in options for flag in re.findall(r" (--[a-z0-9-]+)", own_words))


def test_a_full_disk_is_an_error(sidehush):
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([sidehush.path, "manual"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert b"cannot write" in done.stderr


def test_the_man_page_formats_without_warnings(sidehush):
    groff = ["groff", "-k", "-man", "-Tutf8", "-ww", "-P-cbou"]
    done = subprocess.run(groff, input=sidehush("manual").stdout, capture_output=True, check=True)
    assert done.stderr == b""
    assert all(f"sidehush {command}" in done.stdout.decode() for command in COMMANDS)


def complete(shell, script, line):
    words = " ".join(f"'{word}'" for word in line.split(" "))
    ask = {
        "bash": f"COMP_WORDS=({words}); COMP_CWORD={line.count(' ')}; _sidehush; "
        'printf "%s\\n" "${COMPREPLY[@]}"',
        "zsh": f"words=({words}); CURRENT=$#words; "
        "compadd() { shift; print -l -- ${(M)@:#$words[-1]*} }; _sidehush",
        "fish": f"complete -C '{line}'",
    }[shell]
    start = "compdef() { : }\n" if shell == "zsh" else ""
    done = subprocess.run([shell, "-c", start + script + ask], capture_output=True, text=True)
    assert done.stderr == ""
    return {offer.split("\t")[0] for offer in done.stdout.splitlines()}


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion(sidehush, shell):
    script = sidehush("completion", shell).out
    assert complete(shell, script, "sidehush cal") == {"calibrate"}
    assert complete(shell, script, "sidehush sample --sam") == {"--sampler"}
    assert complete(shell, script, "sidehush sample --law cl") == {"clamped", "clamped-simple"}
    assert complete(shell, script, "sidehush completion z") == {"zsh"}
