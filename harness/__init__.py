"""Plans, runs, stores and reports benchmarks. Only its commands and its store format are public."""
