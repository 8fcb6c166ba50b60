"""From a file's bytes to its columns, times and header, as written."""
