"""The expected ways in which a run or a job ends without a result. Anything else is a bug."""


class InputError(Exception):
    """Settings, a file or a provider's reply cannot be used. Shown without a traceback."""


class Skipped(Exception):
    """A job's data does not exist or is too short. The rest of the run goes on."""


class Inconclusive(Exception):
    """A job ran but cannot give an estimate. The rest of the run goes on."""
