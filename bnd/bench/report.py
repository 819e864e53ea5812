"""What a benchmark gives: figures by name, and remarks for whoever watches."""

import sys

Figures = dict[str, float]


def say(text: str) -> None:
    print(f"  {text}", file=sys.stderr, flush=True)
