"""The demo: simulated sites and a phone to try them on."""
