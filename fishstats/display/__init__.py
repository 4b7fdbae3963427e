"""How results look, whatever their subject: number formats, chart style, and the blocks that pages and reports show."""
