"""Training runs, evaluation and experiments."""
