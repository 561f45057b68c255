"""What can change under a workspace, and what a change makes stale."""
