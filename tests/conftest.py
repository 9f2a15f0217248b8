import sage_ffembed  # noqa: F401  (loads Sage in a working order)
