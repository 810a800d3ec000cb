"""Up to 64 lattices of one seed at once, in the lanes of SIMD vectors."""
