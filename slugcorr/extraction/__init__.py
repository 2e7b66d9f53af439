"""From a log to its tests: jumps, the static level and the splash."""
