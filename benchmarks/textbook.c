/* The baseline: one lattice of Cazaubiel, Lütz and Arenzon (2017), as a textbook would write it.
 *
 * Usage: textbook L STEPS ALPHA BETA. Prints the seconds of the loop, then the final x and y.
 */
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

static int wrapped(int coordinate) {
    return coordinate < 0 ? L - 1 : coordinate == L ? 0 : coordinate;
}

static double payoff(double game[2][2], const int *own, const int *other, int row, int column) {
    const double *against = game[own[row * L + column]];
    return against[other[row * L + column]] + against[other[wrapped(row - 1) * L + column]] +
           against[other[wrapped(row + 1) * L + column]] +
           against[other[row * L + wrapped(column - 1)]] +
           against[other[row * L + wrapped(column + 1)]];
}

static double largest_payoff(double game[2][2]) {
    double largest = 0;
    for (int k = 0; k < 4; k++)
        if (game[k / 2][k % 2] > largest) largest = game[k / 2][k % 2];
    return 5 * largest;
}

int main(int count, char **arguments) {
    if (count != 5) return fputs("usage: textbook L STEPS ALPHA BETA\n", stderr), 2;
    L = atoi(arguments[1]);
    const long steps = atol(arguments[2]);
    const double alpha = atof(arguments[3]), beta = atof(arguments[4]), p = 0.5, n = 3, e = 2;
    /* Indexed by own strategy, then the opponent's; 1 is grouped. */
    double A[2][2] = {{beta * p, alpha * beta * p}, {p / n, e * alpha * p / n}};
    double B[2][2] = {{1 - beta * p, 1 - p}, {1 - alpha * beta * p, 1 - e * alpha * p}};
    const double A_max = largest_payoff(A), B_max = largest_payoff(B);

    const int sites = L * L;
    int *x = malloc(sites * sizeof *x), *y = malloc(sites * sizeof *y);
    for (int i = 0; i < sites; i++) x[i] = uniform() < 0.5, y[i] = uniform() < 0.5;

    const clock_t began = clock();
    for (long attempt = 0; attempt < steps * sites; attempt++) {
        static const int down[4] = {1, -1, 0, 0}, right[4] = {0, 0, 1, -1};
        const int row = uniform() * L, column = uniform() * L, direction = uniform() * 4;
        const int row_j = wrapped(row + down[direction]);
        const int column_j = wrapped(column + right[direction]);
        const int i = row * L + column, j = row_j * L + column_j;
        const double predator_gain =
            payoff(A, x, y, row_j, column_j) - payoff(A, x, y, row, column);
        const double prey_gain = payoff(B, y, x, row_j, column_j) - payoff(B, y, x, row, column);
        if (uniform() < predator_gain / A_max) x[i] = x[j];
        if (uniform() < prey_gain / B_max) y[i] = y[j];
    }
    const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;

    double x_mean = 0, y_mean = 0;
    for (int i = 0; i < sites; i++) x_mean += x[i], y_mean += y[i];
    printf("%g %g %g\n", seconds, x_mean / sites, y_mean / sites);
    return 0;
}
