"""The second app, for drivers and customers. It has its own port and process, and opens only the published days."""
