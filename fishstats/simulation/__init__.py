"""Lakes with known truth, for the classroom, the tests and the benchmark. All are labelled as simulated."""
