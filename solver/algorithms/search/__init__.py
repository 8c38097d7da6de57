"""The `hybrid` engine and its kernels."""
