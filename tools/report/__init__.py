"""The report on a set of logs: who won, how each player plays, and how to beat them."""
