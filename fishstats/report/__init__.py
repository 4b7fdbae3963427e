"""What is written for readers: the plain answers of Lake at a glance, and the HTML report."""
