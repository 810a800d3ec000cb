"""The adaptive integrator of every autonomous ODE. It steps many points at once, in SIMD lanes.

Each lane has its own time, step and method, and takes the next point when its run ends. Steps are
explicit, of order 8, until a trial shows that the linearly implicit method takes much longer ones,
and the other way round. A model subclasses `equations.Equations` and calls `runs.integrate`.
"""
