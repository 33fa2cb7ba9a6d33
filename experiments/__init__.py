"""The studies: each gives trials, a figure or table, and claims. Settings are in conf/."""
