"""Files: projects, heat maps, drawings, exports and the report."""
