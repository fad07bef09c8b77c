"""What the mouse and the keys do on the canvas, one tool to a file."""
