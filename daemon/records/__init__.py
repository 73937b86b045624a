"""What is kept on disk: recordings, and the tables that other loggers write."""
