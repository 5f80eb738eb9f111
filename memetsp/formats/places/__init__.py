"""Lists of places: tables, GeoJSON points and Python objects."""
