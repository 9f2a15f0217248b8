"""Sage's own calls, rerouted on request. `calls/` has one small module for each."""
