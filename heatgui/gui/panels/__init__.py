"""The settings to the left of the canvas."""
