"""The Sage morphism, its section, the set of all of them, relative bases and moving objects."""
