"""What all visitors share: lanes, the cache, the host's limits and start-up."""
