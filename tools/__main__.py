"""`python -m holdem_agent.tools` is the `holdem` command, for where that is not on the path."""

from .cli import main

if __name__ == "__main__":
    main()
