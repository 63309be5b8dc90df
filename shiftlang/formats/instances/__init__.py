"""Turn benchmark files into specs."""
