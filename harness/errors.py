"""What the harness raises beside `memetsp.InputError`."""


class HarnessError(Exception):
    """The store, the workers or the cluster failed. The message names the cause and what to do."""
