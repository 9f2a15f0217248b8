"""Images, preimages, conjugates and relative coordinates, for an embedding that is known."""
