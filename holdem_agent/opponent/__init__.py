"""Models of the opponent."""
