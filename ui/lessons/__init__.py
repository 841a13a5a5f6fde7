"""One walkthrough per method, from ink to decision."""
