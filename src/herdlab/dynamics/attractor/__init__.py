"""The output `attractor`: what a start has reached by `t_end`."""
