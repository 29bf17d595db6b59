/* Shapley values. Players who change between the same two actions form a *class*. They have equal
 * values, and a coalition's worth depends only on how many of each class it has.
 *
 * Of m players who change, let a class have n, and k_c of those be in a coalition of k. That
 * coalition adds v (k_c / k - (n - k_c) / (m - k)) / (m choose k) to the value of the class. The
 * last class has what the others leave of v(all) - v(none), so one class alone needs no sum. */
#include "base/limits.h"
#include "game/symmetric/forms.h"

typedef struct {
    uint32_t from, to, size;
    uint32_t joined; /* in the coalition in hand */
} player_class;

typedef struct {
    const symmetric *self;
    player_class *classes;
    size_t count;
    uint32_t movers;
    uint32_t *counts; /* of everyone's actions, at the coalition in hand */
    mpq_t *totals;    /* the value of each class, in the game's scale */
} coalitions;

static size_t find_class(const coalitions *c, uint32_t from, uint32_t to) {
    size_t k = 0;
    while (k < c->count && (c->classes[k].from != from || c->classes[k].to != to))
        k++;
    return k;
}

static bool find_classes(task *t, coalitions *c, const uint32_t *from, const uint32_t *to) {
    double ways = 1;
    for (uint32_t i = 0; i < c->self->players && ways <= LIMIT_COALITION_WORK; i++) {
        if (from[i] == to[i])
            continue;
        const size_t k = find_class(c, from[i], to[i]);
        if (k == c->count)
            *MEM_PUSH(c->classes, c->count) = (player_class){from[i], to[i], 0, 0};
        ways += ways / ++c->classes[k].size;
        c->movers++;
    }
    return c->count <= 1 || ways * (c->movers + 200) <= LIMIT_COALITION_WORK ||
           task_refuse(t, "--fees shapley: the players change their actions in several different "
                          "ways, and their coalitions are too many; use --fees equal or least");
}

static void find_worth(mpq_t worth, const coalitions *c) {
    subtotal sum = {0};
    symmetric_welfare(&sum, c->self, c->counts, worth);
    subtotal_get(worth, &sum);
    subtotal_clear(&sum);
}

static void set_joined(const coalitions *c, player_class *p, uint32_t joined) {
    c->counts[p->from] = c->counts[p->from] + p->joined - joined;
    c->counts[p->to] = c->counts[p->to] + joined - p->joined;
    p->joined = joined;
}

/* Goes through the coalitions, from one class on. Each sum is by the size of a coalition, and then
 * by class: of the worths times the members of that class, and for the last class of the worths. */
static void add_up(task *t, mpq_t *sums, const coalitions *c, size_t next, const mpq_t ways,
                   uint32_t size) {
    mpq_t own, term;
    mpq_inits(own, term, NULL);
    if (next == c->count) {
        find_worth(own, c);
        number_product(own, own, ways);
        for (size_t k = 0; k < c->count; k++) {
            number_scale(term, own, k + 1 < c->count ? c->classes[k].joined : 1, 1);
            number_add(sums[size * c->count + k], term);
        }
    } else if (task_tick(t, -1)) {
        player_class *p = &c->classes[next];
        mpq_set(own, ways);
        for (uint32_t joined = 0; joined <= p->size; joined++) {
            set_joined(c, p, joined);
            add_up(t, sums, c, next + 1, own, size + joined);
            number_scale(own, own, p->size - joined, joined + 1);
        }
        set_joined(c, p, 0);
    }
    mpq_clears(own, term, NULL);
}

/* The values of all classes but the last. */
static void find_totals(task *t, const coalitions *c) {
    const uint32_t m = c->movers;
    mpq_t *sums = mem_rationals((m + 1) * c->count);
    mpq_t choices, inside, outside;
    mpq_inits(choices, inside, outside, NULL);
    mpq_set_ui(choices, 1, 1);
    add_up(t, sums, c, 0, choices, 0);
    for (uint32_t size = 0; size <= m; size++) {
        mpq_t *row = sums + size * c->count;
        for (size_t k = 0; k + 1 < c->count; k++) {
            number_scale(inside, row[k], 1, GREATER(size, 1));
            number_scale(outside, row[c->count - 1], c->classes[k].size, 1);
            mpq_sub(outside, outside, row[k]);
            number_scale(outside, outside, 1, GREATER(m - size, 1));
            mpq_sub(inside, inside, outside);
            mpq_div(inside, inside, choices);
            number_add(c->totals[k], inside);
        }
        number_scale(choices, choices, m - size, size + 1);
    }
    mpq_clears(choices, inside, outside, NULL);
    mem_free_rationals(sums, (m + 1) * c->count);
}

static void find_last_total(const coalitions *c) {
    mpq_ptr last = c->totals[c->count - 1];
    mpq_t none;
    mpq_init(none);
    find_worth(none, c);
    for (size_t k = 0; k < c->count; k++)
        set_joined(c, &c->classes[k], c->classes[k].size);
    find_worth(last, c);
    mpq_sub(last, last, none);
    for (size_t k = 0; k + 1 < c->count; k++)
        mpq_sub(last, last, c->totals[k]);
    mpq_clear(none);
}

bool symmetric_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                       const uint32_t *to) {
    const symmetric *self = game->data;
    coalitions c = {.self = self, .counts = counts_of_profile(from, self->players, self->actions)};
    if (find_classes(t, &c, from, to) && c.count) {
        c.totals = mem_rationals(c.count);
        if (c.count > 1)
            find_totals(t, &c);
        find_last_total(&c);
        for (size_t k = 0; k < c.count; k++) {
            number_scale(c.totals[k], c.totals[k], 1, c.classes[k].size);
            number_scale(c.totals[k], c.totals[k], 1, GREATER(self->scale.denominator, 1));
        }
        for (uint32_t i = 0; i < self->players; i++)
            if (from[i] != to[i])
                mpq_set(values[i], c.totals[find_class(&c, from[i], to[i])]);
        mem_free_rationals(c.totals, c.count);
    }
    mem_free(c.classes);
    mem_free(c.counts);
    return task_ok(t);
}
