import sys

from repro.harness.cli import main
from repro.harness.subprocesses import begin_imports

if __name__ == "__main__":
    begin_imports()
    sys.exit(main(sys.argv[1:]))
