"""`python -m memetsp` is the `memetsp` command."""

from memetsp.cli import main

if __name__ == "__main__":
    main()
