"""The lab's results on the terminal and in pictures."""
