"""Tables of powers: modular composition, power projection, and powers of a fixed base."""
