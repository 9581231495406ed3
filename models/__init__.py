"""Trained data that ships with the package; README.md says how to rebuild each file."""
