"""`python -m taishin` is the `taishin` command."""

from taishin.cli import main

if __name__ == "__main__":
    main()
