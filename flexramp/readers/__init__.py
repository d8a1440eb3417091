"""From a user's files to typed rows: documents, then sheets of text, then tables."""
