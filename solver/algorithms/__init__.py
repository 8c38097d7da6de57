"""The searches: the default engine, the article's four, and what they share."""
