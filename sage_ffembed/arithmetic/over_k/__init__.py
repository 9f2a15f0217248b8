"""Polynomials over k = F_p[X]/f, as matrices with one coefficient per row."""
