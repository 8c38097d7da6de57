"""From real numbers to plans: the encoding and the compiled decoder that the four algorithms share."""
