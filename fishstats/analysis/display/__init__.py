"""Results as the words and tables that people read. The pages and the report share them."""
