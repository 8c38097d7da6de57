"""Writing files safely, and the plans file."""
