"""The handlers of requests and notifications."""
