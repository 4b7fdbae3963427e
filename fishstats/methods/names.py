"""The names of the catch-curve options. They stand apart so that the command can list them without loading numpy."""

METHODS = ("regression", "weighted_regression", "chapman_robson", "negative_binomial", "mixed_model")
COUNT_METHODS = ("chapman_robson", "negative_binomial", "mixed_model")
RECOMMENDED = "mixed_model"
ZERO_RULES = ("drop", "plus_one")
