"""ink -> tables, rows and cells."""
