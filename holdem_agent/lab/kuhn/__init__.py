"""Kuhn poker without its dominated actions, and the learners that play it."""
