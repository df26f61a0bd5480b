"""The Flask application: the gateways' hooks and the health check."""
