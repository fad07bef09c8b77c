"""The figures and plots to the right of the canvas."""
