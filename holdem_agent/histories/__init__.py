"""Hand histories: readers for ACPC logs, PHH and PokerStars text, and writers for ACPC, PHHS and CSV."""
