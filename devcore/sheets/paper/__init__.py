"""picture -> level, evenly lit ink, told from ruling."""
