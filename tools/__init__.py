"""Self-play, tuning, analyses, reports and the command line."""
