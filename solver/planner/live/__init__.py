"""A day that is published: what drivers have, what they report, and what follows from it."""
