/* Modified policy iteration. A sweep treats all states at once, so states that are alike stay
 * alike, and it is damped, so that cycles settle. Choices rest on differences of values, which
 * settle long before the values do if the discount is near 1. */
#include <math.h>

#include "game/markov/guess.h"

/* Values in parts that never meet may not settle at all, so a policy that stays as it is for some
 * rounds will do. */
enum { SWEEPS_PER_ROUND = 24, LEAST_ROUNDS = 400, PATIENT_ROUNDS = 4 };

static const double DAMPING = 0.875;
static const double TIE = 0x1p-36;     /* relative; a smaller difference is left to rationals */
static const double SETTLED = 0x1p-44; /* likewise, for the changes of a sweep */
static const double MOST_WORK = 4e9;   /* steps read */

typedef struct {
    const markov *m;
    uint32_t *plays;
    double *rewards, *values, *next;
} iteration;

static double worth(const iteration *it, uint32_t play) {
    return it->rewards[play] + markov_rough_future(it->m, play, it->values);
}

/* Takes the first of the best plays in each state. False if that changes nothing. */
static bool choose(const iteration *it, double *worths) {
    const markov *m = it->m;
    bool changed = false;
    for (uint32_t state = 0; state < m->states; state++) {
        uint32_t best = m->play_start[state];
        for (uint32_t play = best; play < m->play_start[state + 1]; play++) {
            worths[play] = worth(it, play);
            best = worths[play] > worths[best] ? play : best;
        }
        const double enough = worths[best] - TIE * (fabs(worths[best]) + fabs(it->rewards[best]));
        uint32_t first = m->play_start[state];
        while (first < best && !(worths[first] >= enough))
            first++;
        changed |= it->plays[state] != first;
        it->plays[state] = first;
    }
    return changed;
}

/* True if every value changed by about the same. */
static bool sweep(iteration *it) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    double size = 0;
    for (uint32_t state = 0; state < it->m->states; state++) {
        const double change = worth(it, it->plays[state]) - it->values[state];
        it->next[state] = it->values[state] + DAMPING * change;
        least = LESSER(least, change);
        most = GREATER(most, change);
        size = GREATER(size, fabs(it->next[state]));
    }
    double *const spare = it->values;
    it->values = it->next;
    it->next = spare;
    return !(most - least > SETTLED * size);
}

/* A change that is the same everywhere goes on shrinking by the discount. Adding all of it at once
 * matters where some plays may end the game. */
static void run_ahead(const iteration *it) {
    const markov *m = it->m;
    const double change = worth(it, it->plays[0]) - it->values[0];
    for (uint32_t state = 0; state < m->states; state++)
        it->next[state] = 1;
    const double left = 1 - markov_rough_future(m, it->plays[0], it->next);
    for (uint32_t state = 0; state < m->states && left > TIE; state++)
        it->values[state] += change / left;
}

void guess_optimum(task *t, uint32_t *plays, const markov *m) {
    iteration it = {m, plays, mem_new(m->plays, sizeof(double)), mem_new(m->states, sizeof(double)),
                    mem_new(m->states, sizeof(double))};
    double *worths = mem_new(m->plays, sizeof *worths);
    for (size_t k = 0; k < m->plays * m->players; k++)
        it.rewards[k / m->players] += m->rough[m->rewards[k]];
    const double work =
        (double)m->plays + m->step_start[m->plays] + SWEEPS_PER_ROUND * 4.0 * m->states;
    const double rounds = fmin(LEAST_ROUNDS + 2.0 * m->states, 20 + MOST_WORK / work);
    bool settled = false;
    for (uint32_t round = 0, quiet = 0; round < rounds && task_tick(t, -1); round++) {
        quiet = choose(&it, worths) || round == 0 ? 0 : quiet + 1;
        if (quiet > (settled ? 0 : PATIENT_ROUNDS + round / 4))
            break;
        settled = false;
        for (uint32_t k = 0; k < SWEEPS_PER_ROUND && !settled; k++)
            settled = sweep(&it);
        if (settled)
            run_ahead(&it);
    }
    mem_free(worths);
    mem_free(it.rewards);
    mem_free(it.values);
    mem_free(it.next);
}
