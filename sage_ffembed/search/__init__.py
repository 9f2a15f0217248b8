"""From two presentations and the options to a proved map."""
