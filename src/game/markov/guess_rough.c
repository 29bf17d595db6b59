/* Van der Vorst's stabilised biconjugate gradients. The preconditioner is an incomplete LU
 * factorisation that changes only the diagonal, which solves a chain exactly and a cycle nearly.
 * The gradients remove the slow parts that a discount near 1 leaves elsewhere. */
#include <math.h>

#include "base/index.h"
#include "game/markov/guess.h"

enum { MOST_STEPS = 2000 };

/* Of the first residual's square. */
static const double ENOUGH = 0x1p-96;

/* The matrix I - discount * P. A row's entries off the diagonal are negated, and in rising order.
 */
typedef struct {
    size_t size;
    size_t *start, *later; /* of each row's entries, and of those past the diagonal */
    double *weight;
    uint32_t *to;
    double *diagonal, *pivot;
} equations;

/* The entry of an earlier row in a later column. `next` moves on as the columns do. */
static double entry_above(const equations *e, size_t *next, uint32_t row, uint32_t column) {
    while (next[row] < e->start[row + 1] && e->to[next[row]] < column)
        next[row]++;
    return next[row] < e->start[row + 1] && e->to[next[row]] == column ? e->weight[next[row]] : 0;
}

static void find_pivots(const equations *e) {
    size_t *next = mem_copy(e->later, e->size, sizeof *next);
    for (uint32_t row = 0; row < e->size; row++) {
        e->pivot[row] = e->diagonal[row];
        for (size_t k = e->start[row]; k < e->later[row]; k++)
            e->pivot[row] -=
                e->weight[k] * entry_above(e, next, e->to[k], row) / e->pivot[e->to[k]];
    }
    mem_free(next);
}

static equations equations_of(const markov *m, const uint32_t *plays) {
    size_t count = 0;
    for (uint32_t state = 0; state < m->states; state++)
        count += m->step_start[plays[state] + 1] - m->step_start[plays[state]];
    const equations e = {m->states,
                         mem_new(m->states + 1, sizeof *e.start),
                         mem_new(m->states, sizeof *e.later),
                         mem_new(count, sizeof *e.weight),
                         mem_new(count, sizeof *e.to),
                         mem_new(m->states, sizeof *e.diagonal),
                         mem_new(m->states, sizeof *e.pivot)};
    count = 0;
    for (uint32_t state = 0; state < m->states; e.start[++state] = count) {
        e.diagonal[state] = 1;
        e.later[state] = count;
        for (uint32_t k = m->step_start[plays[state]]; k < m->step_start[plays[state] + 1]; k++) {
            const double weight = m->rough_discount * m->rough[m->steps[k].chance];
            if (m->steps[k].to == state) {
                e.diagonal[state] -= weight;
            } else {
                e.weight[count] = weight;
                e.to[count++] = m->steps[k].to;
                e.later[state] += m->steps[k].to < state;
            }
        }
    }
    find_pivots(&e);
    return e;
}

static double weigh(const equations *e, size_t first, size_t end, const double *x) {
    double sum = 0;
    for (size_t k = first; k < end; k++)
        sum += e->weight[k] * x[e->to[k]];
    return sum;
}

/* Sets x to a rough solution for this right side, and `image` to the right side that x has. */
static void precondition(double *x, double *image, const equations *e, const double *right) {
    for (size_t row = 0; row < e->size; row++)
        x[row] = (right[row] + weigh(e, e->start[row], e->later[row], x)) / e->pivot[row];
    for (size_t row = e->size; row-- > 0;)
        x[row] += weigh(e, e->later[row], e->start[row + 1], x) / e->pivot[row];
    for (size_t row = 0; row < e->size; row++)
        image[row] = e->diagonal[row] * x[row] - weigh(e, e->start[row], e->start[row + 1], x);
}

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t k = 0; k < size; k++)
        sum += a[k] * b[k];
    return sum;
}

/* False, with nothing changed, if the step is not a number. */
static bool move(double *x, double *residual, double step, const double *way, const double *image,
                 size_t size) {
    for (size_t k = 0; k < size && isfinite(step); k++) {
        x[k] += step * way[k];
        residual[k] -= step * image[k];
    }
    return isfinite(step);
}

void guess_rough(double *right, const markov *m, const uint32_t *plays) {
    equations e = equations_of(m, plays);
    const size_t n = e.size;
    double *room = mem_new(6, n * sizeof *room);
    double *residual = room, *shadow = room + n, *direction = room + 2 * n;
    double *way = room + 3 * n, *image = room + 4 * n, *second = room + 5 * n;
    for (size_t k = 0; k < n; k++) {
        residual[k] = direction[k] = right[k];
        shadow[k] = (double)(hash_mix(k) >> 40) - 0x1p23;
        right[k] = 0;
    }
    const double enough = ENOUGH * dot(residual, residual, n);
    double rho = dot(shadow, residual, n);
    for (size_t steps = 0; steps < MOST_STEPS && dot(residual, residual, n) > enough; steps++) {
        precondition(way, image, &e, direction);
        const double alpha = rho / dot(shadow, image, n);
        if (!move(right, residual, alpha, way, image, n))
            break;
        precondition(way, second, &e, residual);
        const double omega = dot(second, residual, n) / dot(second, second, n);
        if (!move(right, residual, omega, way, second, n))
            break;
        const double next = dot(shadow, residual, n);
        for (size_t k = 0; k < n; k++)
            direction[k] =
                residual[k] + next / rho * alpha / omega * (direction[k] - omega * image[k]);
        rho = next;
    }
    void *const arrays[] = {room, e.start, e.weight, e.to, e.diagonal, e.later, e.pivot};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
}
