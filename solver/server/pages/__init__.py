"""The driver's page and the customer's."""
