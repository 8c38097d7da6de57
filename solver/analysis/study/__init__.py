"""Studies: algorithms run over seeds on one problem, then measured on one scale."""
