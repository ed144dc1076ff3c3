"""The arguments and help of each command. To keep `--help` quick, each imports its work only as it runs."""
