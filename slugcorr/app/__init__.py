"""The page in the browser: a face on `api`, with no analysis of its own."""
