"""F_p, its quotients and their tensor products, each behind the interface."""
