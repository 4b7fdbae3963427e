"""Speed as ratios to baselines measured in the same run, a class on one laptop, and interval coverage."""
