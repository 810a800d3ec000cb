/* What the baselines share: random numbers and a periodic square lattice. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t state = 88172645463325252u;

/* xorshift64*, which is several times faster than rand(). */
static double uniform(void) {
    state ^= state >> 12;
    state ^= state << 25;
    state ^= state >> 27;
    return (state * 2685821657736338717u >> 11) * 0x1p-53;
}

static int L;
static const int down[4] = {1, -1, 0, 0}, right[4] = {0, 0, 1, -1};

static int wrapped(int coordinate) {
    return coordinate < 0 ? L - 1 : coordinate == L ? 0 : coordinate;
}

static int is_uniform(const int *plays, int sites) {
    for (int i = 1; i < sites; i++)
        if (plays[i] != plays[0]) return 0;
    return 1;
}
