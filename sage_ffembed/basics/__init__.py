"""Number theory on integers, the limits, threads, and calls into PARI."""
