"""bytes -> picture; archives; safe writing."""
