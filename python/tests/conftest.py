"""These tests run against the installed package: see python/test_installs.sh."""

import json
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


class Command:
    """The `sidehush` command that was installed with the package."""

    path = Path(sysconfig.get_path("scripts")) / "sidehush"

    def __call__(self, *arguments):
        done = subprocess.run([self.path, *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json"))


@pytest.fixture(scope="session")
def command():
    return Command()


@pytest.fixture(scope="session")
def usage():
    """About ten rows each from 600 clients, in no order."""
    random = np.random.default_rng(1)
    rows = 6000
    return pd.DataFrame(
        {
            "user": [f"u{n}" for n in random.integers(0, 600, rows)],
            "app": random.choice(["maps", "mail", "café", "a,b", "notes", "chat"], rows),
            "minutes": random.integers(0, 2000, rows) / 100,
        }
    )
