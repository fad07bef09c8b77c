"""Fields, plots, icons and the theme. They know nothing of a design."""
