"""Group hunting against herding (Cazaubiel, Lütz and Arenzon 2017)."""
