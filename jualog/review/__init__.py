"""A person's second look at values: what they are shown, what they decide, and what that teaches."""
