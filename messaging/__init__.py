"""Wording in each language, SMS length, gateways and the outbox."""
