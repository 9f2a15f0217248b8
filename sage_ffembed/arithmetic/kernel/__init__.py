"""The compiled kernel, and the constants of its transforms."""
