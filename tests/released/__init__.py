"""What each release offered to programs, which every later one must offer too."""
