import sys

from repro.harness.cli import main
from repro.harness.subprocesses import exit_quickly

if __name__ == "__main__":
    exit_quickly()
    sys.exit(main(sys.argv[1:]))
