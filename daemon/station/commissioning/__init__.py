"""From a cable to a station file that works: ports, drivers, a first conversation, and other programs' traffic."""
