"""From other people's files to a checked day: reading, tables and addresses."""
