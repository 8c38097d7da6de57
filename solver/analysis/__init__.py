"""Questions about a plan or an algorithm: risk, what-if and studies."""
