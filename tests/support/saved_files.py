"""Where the small saved file of each format and version lies."""

from pathlib import Path

FIXTURES = Path(__file__).parents[1] / "fixtures"
