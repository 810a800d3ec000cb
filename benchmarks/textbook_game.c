/* The baseline for one species under the Fermi rule, on the square lattice or on a graph.
 * As usual, it sums no payoffs if the two players agree.
 *
 * Usage: textbook_game L STEPS REPLICATES TEMPERATURE SELF PAYOFF...
 * With a negative L it reads the links of so many sites, as pairs of numbers, from its input.
 * Prints the seconds, then the mean final share of the first strategy.
 */
#include "textbook.h"

static double game[8][8], temperature;
static int *plays, *degrees, **neighbours, sites, self;

static double on_lattice(int row, int column) {
    const int own = plays[row * L + column];
    const double *against = game[own];
    return self * against[own] + against[plays[wrapped(row - 1) * L + column]] +
           against[plays[wrapped(row + 1) * L + column]] +
           against[plays[row * L + wrapped(column - 1)]] +
           against[plays[row * L + wrapped(column + 1)]];
}

static double on_graph(int site) {
    const double *against = game[plays[site]];
    double sum = self * against[plays[site]];
    for (int k = 0; k < degrees[site]; k++) sum += against[plays[neighbours[site][k]]];
    return sum;
}

static int copies(double gain) { return uniform() < 1 / (1 + exp(-gain / temperature)); }

static void step_on_lattice(void) {
    for (int attempt = 0; attempt < sites; attempt++) {
        const int row = uniform() * L, column = uniform() * L, direction = uniform() * 4;
        const int row_j = wrapped(row + down[direction]);
        const int column_j = wrapped(column + right[direction]);
        const int i = row * L + column, j = row_j * L + column_j;
        if (plays[i] != plays[j] && copies(on_lattice(row_j, column_j) - on_lattice(row, column)))
            plays[i] = plays[j];
    }
}

static void step_on_graph(void) {
    for (int attempt = 0; attempt < sites; attempt++) {
        const int i = uniform() * sites, j = neighbours[i][(int)(uniform() * degrees[i])];
        if (plays[i] != plays[j] && copies(on_graph(j) - on_graph(i))) plays[i] = plays[j];
    }
}

static void add_link(int from, int to) {
    neighbours[from] = realloc(neighbours[from], ++degrees[from] * sizeof(int));
    neighbours[from][degrees[from] - 1] = to;
}

int main(int count, char **arguments) {
    if (count < 10)
        return fputs("usage: textbook_game L STEPS REPLICATES TEMPERATURE SELF PAYOFF...\n", stderr), 2;
    L = atoi(arguments[1]), temperature = atof(arguments[4]), self = atoi(arguments[5]);
    const long steps = atol(arguments[2]), replicates = atol(arguments[3]);
    const int strategies = sqrt(count - 6);
    for (int k = 0; k < count - 6; k++) game[k / strategies][k % strategies] = atof(arguments[6 + k]);

    sites = L < 0 ? -L : L * L;
    plays = malloc(sites * sizeof *plays);
    degrees = calloc(sites, sizeof *degrees), neighbours = calloc(sites, sizeof *neighbours);
    for (int a, b; L < 0 && scanf("%d %d", &a, &b) == 2;) add_link(a, b), add_link(b, a);
    double first = 0;

    const clock_t began = clock();
    for (long replicate = 0; replicate < replicates; replicate++) {
        for (int i = 0; i < sites; i++) plays[i] = uniform() * strategies;
        for (long step = 0; step < steps && !is_uniform(plays, sites); step++)
            L < 0 ? step_on_graph() : step_on_lattice();
        for (int i = 0; i < sites; i++) first += plays[i] == 0;
    }
    printf("%g %g\n", (double)(clock() - began) / CLOCKS_PER_SEC, first / sites / replicates);
    return 0;
}
