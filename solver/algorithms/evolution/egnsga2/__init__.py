"""EGNSGA-II (Bao and Song, 2023): NSGA-II with an elimination group, best-guided mutation and cyclic elimination."""
