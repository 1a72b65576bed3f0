"""The command line."""

import os
import sys
from pathlib import Path


def main() -> None:
    os.execv(Path(__file__).parent / "_native" / "roadloom", ["roadloom", *sys.argv[1:]])


if __name__ == "__main__":
    main()
