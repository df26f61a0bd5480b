"""A photo in, values with confidences and crops out."""
