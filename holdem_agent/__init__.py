"""Heads-up fixed-limit Texas Hold'em."""
