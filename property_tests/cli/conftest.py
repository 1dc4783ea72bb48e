"""Runs the built command as a user would. SIDEHUSH_BIN names another build of it."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    status: int
    stdout: bytes
    err: str

    @property
    def out(self):
        return self.stdout.decode()

    @property
    def json(self):
        return json.loads(self.stdout)


class Sidehush:
    path = os.environ.get("SIDEHUSH_BIN", str(ROOT / "build/bin/sidehush"))

    def __call__(self, *arguments, stdin=b"", status=0, **options):
        """Runs the command and checks its exit status, unless `status` is None."""
        done = subprocess.run(
            [self.path, *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            timeout=600,
            check=False,
            **options,
        )
        run = Run(done.returncode, done.stdout, done.stderr.decode())
        assert "Sanitizer" not in run.err, run.err
        assert "runtime error:" not in run.err, run.err
        assert status is None or run.status == status, run.err
        return run


@pytest.fixture(scope="session")
def sidehush():
    return Sidehush()


@pytest.fixture(scope="session")
def tff():
    """The folder of recordings from TensorFlow Federated."""
    return ROOT / "data/tff"
