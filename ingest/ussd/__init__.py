"""USSD: the dialogues on a screen of 160 characters."""
