"""Choosing algorithms from a cost model. `search/` runs the plan."""
