"""From what the ink of each cell allows to the most probable column. Nothing here looks at a picture."""
