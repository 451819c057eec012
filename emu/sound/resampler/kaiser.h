/* The Kaiser window, with which every low-pass kernel here is made. */
#pragma once

/* `across` runs from -1 to 1. The window is not scaled: in the middle it is I0(beta). */
static inline double kaiser_window(double beta, double across)
{
    const double quarter_square = beta * beta * (1 - across * across) / 4;
    double sum = 1, term = 1;
    for (int k = 1; k < 24; k++) {
        term *= quarter_square / (k * k);
        sum += term;
    }
    return sum;
}
