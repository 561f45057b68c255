"""When work runs: the queue, idle time and timers."""
