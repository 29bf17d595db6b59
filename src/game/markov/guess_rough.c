/* Van der Vorst's stabilised biconjugate gradients, with a Gauss-Seidel sweep each way as the
 * preconditioner. The sweeps solve a chain or a cycle almost by themselves, and the gradients
 * remove the slow parts that a discount near 1 leaves. */
#include <math.h>
#include <string.h>

#include "base/index.h"
#include "game/markov/guess.h"

enum { MOST_STEPS = 2000 };

/* Of the first residual's square. */
static const double ENOUGH = 0x1p-96;

typedef struct {
    const markov *m;
    const uint32_t *plays;
    size_t size;
    size_t *start;
    double *weight; /* of each step of the policy, discounted, and side by side */
    uint32_t *to;
    double *diagonal;
} equations;

static equations equations_of(const markov *m, const uint32_t *plays) {
    equations e = {m,
                   plays,
                   m->states,
                   mem_new(m->states + 1, sizeof *e.start),
                   NULL,
                   NULL,
                   mem_new(m->states, sizeof *e.diagonal)};
    size_t count = 0;
    for (uint32_t state = 0; state < m->states; state++)
        count += m->step_start[plays[state] + 1] - m->step_start[plays[state]];
    e.weight = mem_new(count, sizeof *e.weight);
    e.to = mem_new(count, sizeof *e.to);
    count = 0;
    for (uint32_t state = 0; state < m->states; e.start[++state] = count) {
        e.diagonal[state] = 1;
        for (uint32_t k = m->step_start[plays[state]]; k < m->step_start[plays[state] + 1]; k++) {
            const double weight = m->rough_discount * m->rough[m->steps[k].chance];
            if (m->steps[k].to == state) {
                e.diagonal[state] -= weight;
            } else {
                e.weight[count] = weight;
                e.to[count++] = m->steps[k].to;
            }
        }
    }
    return e;
}

static double elsewhere(const equations *e, size_t state, const double *x) {
    double sum = 0;
    for (size_t k = e->start[state]; k < e->start[state + 1]; k++)
        sum += e->weight[k] * x[e->to[k]];
    return sum;
}

/* Sets x to a rough solution for this right side, and `image` to the right side that x has. */
static void precondition(double *x, double *image, const equations *e, const double *right) {
    memset(x, 0, e->size * sizeof *x);
    for (size_t k = 0; k < 2 * e->size; k++) {
        const size_t state = k < e->size ? k : 2 * e->size - 1 - k;
        x[state] = (right[state] + elsewhere(e, state, x)) / e->diagonal[state];
    }
    for (size_t state = 0; state < e->size; state++)
        image[state] = e->diagonal[state] * x[state] - elsewhere(e, state, x);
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
    void *const arrays[] = {room, e.start, e.weight, e.to, e.diagonal};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
}
