"""`python -m orchestration.cli` is the `flexramp` command."""

from orchestration.cli import main

if __name__ == "__main__":  # A spawned process imports this module too.
    main()
