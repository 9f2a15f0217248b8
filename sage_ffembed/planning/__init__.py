"""Choosing algorithms from a cost model, and running the plan."""
