"""Speed and memory. Run them all with `make bench`, on an otherwise idle machine."""
