"""Geweke's (2004) test that a sampler leaves the joint law of parameters and data unchanged."""

import numpy as np

# With a few dozen statistics, a correct sampler passes for all but about one seed in 500.
LIMIT = 4.2


def largest_z(model, chains, steps, seed=0):
    """The largest z-score between draws from the prior and draws that went through the sampler.

    `model` has `from_prior(rng)`, which returns parameters, `simulate(rng, parameters)`, which
    returns data, `update(rng, parameters, data)` and `statistics(parameters, data)`. Each chain
    starts from the prior and alternates new data with an update, so the chains' means are
    independent, and need neither a burn-in nor an estimate of autocorrelation.
    """
    rng = np.random.default_rng(seed)

    def direct():
        parameters = model.from_prior(rng)
        return model.statistics(parameters, model.simulate(rng, parameters))

    def chain_mean():
        parameters, values = model.from_prior(rng), []
        for _ in range(steps):
            data = model.simulate(rng, parameters)
            parameters = model.update(rng, parameters, data)
            values.append(model.statistics(parameters, data))
        return np.mean(values, axis=0)

    prior = np.array([direct() for _ in range(chains * 4)])
    sampled = np.array([chain_mean() for _ in range(chains)])
    error = np.sqrt(prior.var(axis=0) / len(prior) + sampled.var(axis=0) / len(sampled))
    return np.abs((sampled.mean(axis=0) - prior.mean(axis=0)) / error).max()


def inverse_wishart(rng, scale, degrees):
    """From its definition, for a diagonal `scale` and whole `degrees`."""
    normals = rng.standard_normal((int(degrees), len(scale))) / np.sqrt(scale)
    return np.linalg.inv(normals.T @ normals)
