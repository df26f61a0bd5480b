"""The processes that `jualog serve` keeps beside its own, since the threads of one share a core."""
