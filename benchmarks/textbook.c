/* The baseline: one lattice of Cazaubiel, Lütz and Arenzon (2017), as a textbook would write it.
 *
 * Usage: textbook L STEPS REPLICATES ALPHA BETA. Prints the seconds, then the mean final x and y.
 */
#include "textbook.h"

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
    if (count != 6) return fputs("usage: textbook L STEPS REPLICATES ALPHA BETA\n", stderr), 2;
    L = atoi(arguments[1]);
    const long steps = atol(arguments[2]), replicates = atol(arguments[3]);
    const double alpha = atof(arguments[4]), beta = atof(arguments[5]), p = 0.5, n = 3, e = 2;
    /* Indexed by own strategy, then the opponent's; 1 is grouped. */
    double A[2][2] = {{beta * p, alpha * beta * p}, {p / n, e * alpha * p / n}};
    double B[2][2] = {{1 - beta * p, 1 - p}, {1 - alpha * beta * p, 1 - e * alpha * p}};
    const double A_max = largest_payoff(A), B_max = largest_payoff(B);

    const int sites = L * L;
    int *x = malloc(sites * sizeof *x), *y = malloc(sites * sizeof *y);
    double x_sum = 0, y_sum = 0;

    const clock_t began = clock();
    for (long replicate = 0; replicate < replicates; replicate++) {
        for (int i = 0; i < sites; i++) x[i] = uniform() < 0.5, y[i] = uniform() < 0.5;
        for (long step = 0; step < steps; step++) {
            if (is_uniform(x, sites) && is_uniform(y, sites)) break;
            for (int attempt = 0; attempt < sites; attempt++) {
                const int row = uniform() * L, column = uniform() * L, direction = uniform() * 4;
                const int row_j = wrapped(row + down[direction]);
                const int column_j = wrapped(column + right[direction]);
                const int i = row * L + column, j = row_j * L + column_j;
                const double predator_gain =
                    payoff(A, x, y, row_j, column_j) - payoff(A, x, y, row, column);
                const double prey_gain =
                    payoff(B, y, x, row_j, column_j) - payoff(B, y, x, row, column);
                if (uniform() < predator_gain / A_max) x[i] = x[j];
                if (uniform() < prey_gain / B_max) y[i] = y[j];
            }
        }
        for (int i = 0; i < sites; i++) x_sum += x[i], y_sum += y[i];
    }
    const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;

    printf("%g %g %g\n", seconds, x_sum / sites / replicates, y_sum / sites / replicates);
    return 0;
}
