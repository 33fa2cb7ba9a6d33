# A second or two an experiment, for tests.
name: smoke
