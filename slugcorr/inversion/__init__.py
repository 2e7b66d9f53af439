"""From a borehole's tests to K against depth: cells, priors, forward models, the posterior."""
