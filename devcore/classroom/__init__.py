"""A class's drawings and scores, kept in SQLite."""
