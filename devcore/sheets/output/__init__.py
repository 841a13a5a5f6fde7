"""What is done with a page that was read: corrections, and the formats."""
