"""What the library raises and warns of."""


class InputError(ValueError):
    """A file, matrix or argument cannot be used. The message names the cause."""


class NoTourError(Exception):
    """No tour that avoids the missing arcs was found. `proved` says that none exists."""

    def __init__(self, message: str, proved: bool = False) -> None:
        super().__init__(message)
        self.proved = proved


class InputWarning(UserWarning):
    """The input can be solved, but is probably not what its owner meant."""
