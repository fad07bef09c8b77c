"""What runs beside the GUI thread: solving for the picture, and optimizing."""
