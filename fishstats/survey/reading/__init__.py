"""Reading files as biologists keep them: bytes, to cells, to a recognised table, to a Survey."""
