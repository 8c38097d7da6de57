"""The report of a published day: planned against actual, with proofs."""
