"""The wire: messages, URIs and what the client can do."""
