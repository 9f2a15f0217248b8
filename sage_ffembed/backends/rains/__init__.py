"""Rains' algorithms: periods of roots of unity, of points on a conic, and of torsion points."""
