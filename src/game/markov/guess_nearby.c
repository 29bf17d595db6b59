/* Gauss-Jordan elimination that shares its first steps among policies. Stage k gives each state's
 * value in terms of those of the free states from k on. Deciding the play in free state k takes it
 * to the next stage, which is one column narrower, and the last has the values alone. */
#include <string.h>

#include "game/markov/guess.h"

/* Column 0 is the constant, and the next state to be decided has the last. */
typedef struct {
    double *cells; /* [column][state] */
    size_t width;
} stage;

struct nearby {
    const markov *m;
    const double *rewards;
    const uint32_t *free;
    size_t count;
    bool relative;
    stage *stages;
};

static double future(const nearby *self, uint32_t play, const double *column) {
    return markov_rough_future(self->m, play, column) - (self->relative ? column[0] : 0);
}

/* `to` may have the cells of `from`. */
static void decide(const nearby *self, double *to, const stage *from, uint32_t play) {
    const size_t states = self->m->states;
    const double *last = from->cells + (from->width - 1) * states;
    const double leaving = 1 - future(self, play, last);
    for (size_t c = 0; c + 1 < from->width; c++) {
        const double *column = from->cells + c * states;
        const double part = (future(self, play, column) + (c ? 0 : self->rewards[play])) / leaving;
        for (size_t s = 0; s < states && (part != 0 || to != from->cells); s++)
            to[c * states + s] = column[s] + last[s] * part;
    }
}

static nearby *begin(nearby shape, const double *first) {
    nearby *self = mem_copy(&shape, 1, sizeof shape);
    const size_t states = self->m->states;
    self->stages = mem_new(self->count + 1, sizeof *self->stages);
    for (size_t k = 0; k <= self->count; k++) {
        const size_t width = self->count + 1 - k;
        self->stages[k] = (stage){mem_new(width * states, sizeof *first), width};
    }
    memcpy(self->stages->cells, first, self->stages->width * states * sizeof *first);
    return self;
}

nearby *nearby_new(const markov *m, const double *rewards, const uint32_t *plays,
                   const uint32_t *free, size_t count, bool relative) {
    const nearby shape = {m, rewards, free, count, relative, NULL};
    const size_t states = m->states;
    stage all = {mem_new((states + 1) * states, sizeof(double)), 1};
    bool *is_free = mem_new(states, sizeof *is_free);
    for (size_t k = count; k-- > 0; is_free[free[k]] = true)
        all.cells[all.width++ * states + free[k]] = 1;
    for (size_t s = 0; s < states; s++)
        if (!is_free[s])
            all.cells[all.width++ * states + s] = 1;
    for (size_t s = states; s-- > 0; all.width -= !is_free[s])
        if (!is_free[s])
            decide(&shape, all.cells, &all, plays[s]);
    nearby *self = begin(shape, all.cells);
    mem_free(all.cells);
    mem_free(is_free);
    return self;
}

nearby *nearby_copy(const nearby *other) {
    return begin(*other, other->stages->cells);
}

void nearby_free(nearby *self) {
    if (!self)
        return;
    for (size_t k = 0; k <= self->count; k++)
        mem_free(self->stages[k].cells);
    mem_free(self->stages);
    mem_free(self);
}

const double *nearby_values(nearby *self, const uint32_t *plays, size_t kept) {
    for (size_t k = kept; k < self->count; k++)
        decide(self, self->stages[k + 1].cells, &self->stages[k], plays[self->free[k]]);
    return self->stages[self->count].cells;
}
