"""What the API answers with. These names are a promise to other systems."""
