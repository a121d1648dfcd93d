"""`python -m certify.cli`, for where the `gapcheck` script is not on the path."""

from certify.cli import main

if __name__ == "__main__":
    main()
