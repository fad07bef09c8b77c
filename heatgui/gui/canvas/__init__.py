"""The plate to scale, and the tools that draw on it."""
