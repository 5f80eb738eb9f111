"""What the dashboard is doing."""

from enum import Enum


class State(Enum):
    """Each value is the word that stands before the progress bar."""

    STARTING = "Starting"
    RUNNING = "Running"
    PAUSED = "Paused"
    STOPPING = "Stopping"
    STOPPED = "Stopped"
    DONE = "Done"
    STORED = "Stored"  # it runs nothing, and shows a store
    FOLLOWING = "Following"  # it runs nothing, and another process is adding runs to the store
