"""One adapter for each provider: what its webhooks mean, and how to send by it."""
