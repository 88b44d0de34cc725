"""A job's processor time, good to a factor of about three, so that it can be refused at once.

The constants are fitted to systems of 3 to 14 variables and 200 periods.
"""

MOST_SECONDS = 3600
# The number of shocks grows as a binomial coefficient, and a long list is seldom what was meant.
MOST_SECONDS_FOR_A_LONG_LIST = 120
LONG_LIST = 20


def rank_seconds(variables: int, lags: int, replications: int) -> float:
    """Each null rank has a bootstrap, in which each sample's regression is factored."""
    return 1e-7 * variables * replications * (variables * (lags + 1)) ** 2


def passthrough_seconds(rows: int, rank: int, replications: int) -> float:
    """For one shock, if beta has `rows` rows: the searches of the bootstrap and of the set."""
    return 1e-6 * (replications + 200) * rows * min(rank, rows - rank) ** 3
