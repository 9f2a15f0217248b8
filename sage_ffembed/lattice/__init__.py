"""Compatible embeddings, and the algebraic closure."""
