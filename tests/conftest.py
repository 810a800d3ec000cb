import gc

# Most of the tests' time is compilation, which makes objects far faster than garbage.
gc.set_threshold(200_000)
