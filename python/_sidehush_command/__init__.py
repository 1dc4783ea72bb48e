"""Starts the `sidehush` command. It is apart from the package so that NumPy need not load first."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores these signals, and the command would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(Path(__file__).with_name("sidehush"), ["sidehush", *sys.argv[1:]])
