"""A person against the agent, in the terminal."""
