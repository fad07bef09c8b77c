"""What is painted over the field. Each function takes a painter that counts in pixels, and a Projection."""
