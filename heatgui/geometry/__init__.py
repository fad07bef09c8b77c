"""Curves, splines, distances and templates. A point of the plane is the complex number x + iy."""
