"""What any system of differential equations gets: trajectories, equilibria, cycles."""
