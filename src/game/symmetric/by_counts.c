/* Any symmetric game, with a reward for each action against each way to spread the co-players. */
#include "base/limits.h"
#include "game/symmetric/forms.h"
#include "model/noise.h"

enum { TICK_EVERY = 65536 };

static void add_reward(subtotal *sum, const symmetric *self, uint32_t action,
                       const uint32_t *counts, long times, mpq_t spare) {
    const size_t cell = counts_cell(&self->layout, action, counts);
    subtotal_addmul(sum, scaled_cell(spare, &self->rewards, cell, self->scale),
                    OPERAND_WHOLE(times));
}

/* ---- The cheapest deviation ---- */

/* What a player's deviation costs each of the co-players who take one action. */
typedef struct {
    action_group who;
    subtotal kept, loss; /* their reward if it keeps to its target, and how far that falls */
} group_loss;

typedef struct {
    const symmetric *means, *radii;
    const payers *p;
    reward_scale scale;
    long end_sign;
    uint32_t target;
    mpq_t spare;

    /* The co-players' counts that are in hand. */
    size_t position;
    group_loss *groups;
    size_t count;
    /* How the position moves if one of them moves up or down from one action to another: by the
     * difference of the entries for the two. */
    size_t *up, *down;

    action_group *order;
    subtotal own, share, cost;
} counts_pass;

/* With a sign of 1, a reward where the player keeps to its target. With -1, minus a reward where it
 * deviates. At an end of a box, the radius moves both in the same direction. */
static inline void add_cell(subtotal *sum, counts_pass *s, size_t cell, long sign) {
    subtotal_addmul(sum, scaled_cell(s->spare, &s->means->rewards, cell, s->scale),
                    OPERAND_WHOLE(sign));
    if (s->radii)
        subtotal_addmul(sum, scaled_cell(s->spare, &s->radii->rewards, cell, s->scale),
                        OPERAND_WHOLE(s->end_sign));
}

/* A co-player faces the same counts, but with the player's action in place of its own. */
static inline size_t co_player_cell(const counts_pass *s, uint32_t its, uint32_t players) {
    const size_t position = its < players ? s->position + (s->up[players] - s->up[its])
                                          : s->position - (s->down[its] - s->down[players]);
    return counts_cell_at(&s->means->layout, position, its);
}

static void take_counts(counts_pass *s, const uint32_t *counts) {
    const count_layout *l = &s->means->layout;
    for (uint32_t a = 0, beyond = l->players - 1; a + 1 < l->actions; a++) {
        beyond -= counts[a];
        const size_t term = counts_term(l, a, beyond);
        s->up[a + 1] = s->up[a] + (counts_term(l, a, beyond + 1) - term);
        s->down[a + 1] = s->down[a] + (beyond ? term - counts_term(l, a, beyond - 1) : 0);
    }
    s->count = 0;
    for (uint32_t a = 0; a < l->actions; a++)
        if (counts[a]) {
            group_loss *g = &s->groups[s->count++];
            g->who = (action_group){a, counts[a]};
            subtotal_reset(&g->kept);
            add_cell(&g->kept, s, co_player_cell(s, a, s->target), 1);
        }
}

/* The greatest loss comes first, for those who pay least. */
static void sort_groups(counts_pass *s) {
    for (size_t k = 1; k < s->count; k++)
        for (group_loss *g = &s->groups[k];
             g > s->groups &&
             operand_compare(subtotal_value(&g->loss), subtotal_value(&g[-1].loss)) > 0;
             g--) {
            const group_loss moved = *g;
            *g = g[-1];
            g[-1] = moved;
        }
}

static void add_uneven_losses(counts_pass *s) {
    sort_groups(s);
    uint32_t placed = 0;
    for (const group_loss *g = s->groups; g < s->groups + s->count; g++) {
        subtotal_reset(&s->share);
        payers_add_least(&s->share, s->p, placed, -1);
        placed += g->who.count;
        payers_add_least(&s->share, s->p, placed, 1);
        subtotal_addmul(&s->cost, subtotal_value(&s->share), subtotal_value(&g->loss));
    }
}

static void add_even_losses(counts_pass *s) {
    subtotal_reset(&s->share);
    for (const group_loss *g = s->groups; g < s->groups + s->count; g++)
        subtotal_addmul(&s->share, subtotal_value(&g->loss), OPERAND_WHOLE(g->who.count));
    subtotal_addmul(&s->cost, subtotal_value(&s->share), operand_of(s->p->sorted.items->value));
}

static void try_action(cheapest *best, counts_pass *s, uint32_t action) {
    const count_layout *l = &s->means->layout;
    for (group_loss *g = s->groups; g < s->groups + s->count; g++) {
        subtotal_reset(&g->loss);
        subtotal_add(&g->loss, subtotal_value(&g->kept));
        add_cell(&g->loss, s, co_player_cell(s, g->who.action, action), -1);
    }
    subtotal_reset(&s->own);
    add_cell(&s->own, s, counts_cell_at(l, s->position, s->target), 1);
    add_cell(&s->own, s, counts_cell_at(l, s->position, action), -1);
    subtotal_reset(&s->cost);
    subtotal_addmul(&s->cost, operand_of(s->p->kept), subtotal_value(&s->own));
    if (s->p->even)
        add_even_losses(s);
    else
        add_uneven_losses(s);
    if (!cheapest_is_beaten(best, &s->cost))
        return;
    for (size_t k = 0; k < s->count; k++)
        s->order[k] = s->groups[k].who;
    cheapest_replace(best, &s->cost, action, s->order, s->count);
}

static uint64_t find_cheapest(cheapest *best, const goal *aim, uint32_t player, const payers *p) {
    const symmetric *self = aim->game->data;
    const uint32_t actions = self->actions;
    counts_pass s = {.means = self,
                     .radii = end_radii(aim->game),
                     .p = p,
                     .scale = self->scale,
                     .end_sign = aim->game->end_sign,
                     .target = aim->target[player],
                     .groups = mem_new(actions, sizeof *s.groups),
                     .up = mem_new(actions, sizeof *s.up),
                     .down = mem_new(actions, sizeof *s.down),
                     .order = mem_new(actions, sizeof *s.order)};
    if (s.radii)
        s.scale = (reward_scale){number_lcm(s.scale.denominator, s.radii->scale.denominator),
                                 fmax(s.scale.largest, s.radii->scale.largest)};
    mpq_init(s.spare);
    uint32_t *counts = counts_first(p->count, actions);
    do {
        take_counts(&s, counts);
        for (uint32_t action = 0; action < actions; action++)
            if (action != s.target)
                try_action(best, &s, action);
        s.position++;
    } while (counts_next(counts, actions));
    for (uint32_t a = 0; a < actions; a++) {
        subtotal_clear(&s.groups[a].kept);
        subtotal_clear(&s.groups[a].loss);
    }
    subtotal_clear(&s.own);
    subtotal_clear(&s.share);
    subtotal_clear(&s.cost);
    mpq_clear(s.spare);
    void *const arrays[] = {counts, s.groups, s.up, s.down, s.order};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
    return s.scale.denominator;
}

/* ---- Lists, each of which is one series ---- */

/* The task may be NULL. */
static void each_of(task *t, const symmetric *self, uint32_t players, count_visitor v) {
    uint32_t *counts = counts_first(players, self->actions);
    for (size_t k = 0; v.visit(v.context, counts, k == 0) == VISIT_NEXT &&
                       counts_next(counts, self->actions) &&
                       (++k % TICK_EVERY || !t || task_tick(t, -1));)
        continue;
    mem_free(counts);
}

static void each_opposition(const symmetric *self, count_visitor v) {
    each_of(NULL, self, self->players - 1, v);
}

static bool each_possible_equilibrium(task *t, const symmetric *self, count_visitor v) {
    each_of(t, self, self->players, v);
    return true;
}

typedef struct {
    const symmetric *self;
    count_visitor next;
    subtotal greatest, welfare;
    size_t seen, first_best, last_best;
    mpq_t spare;
} welfare_pass;

static int32_t compare_welfare(welfare_pass *w, const uint32_t *counts) {
    symmetric_welfare(&w->welfare, w->self, counts, w->spare);
    return operand_compare(subtotal_value(&w->welfare), subtotal_value(&w->greatest));
}

static visit_wish find_greatest(void *context, uint32_t *counts, bool first) {
    welfare_pass *w = context;
    const int32_t order = compare_welfare(w, counts);
    if (first || order > 0) {
        subtotal_reset(&w->greatest);
        subtotal_add(&w->greatest, subtotal_value(&w->welfare));
        w->first_best = w->seen;
    }
    if (first || order >= 0)
        w->last_best = w->seen;
    w->seen++;
    return VISIT_NEXT;
}

static visit_wish pass_on_greatest(void *context, uint32_t *counts, bool first) {
    (void)first;
    welfare_pass *w = context;
    const size_t at = w->seen++;
    if (at > w->last_best)
        return VISIT_NO_MORE;
    return at >= w->first_best && compare_welfare(w, counts) == 0
               ? w->next.visit(w->next.context, counts, at == w->first_best)
               : VISIT_NEXT;
}

static void each_optimum(task *t, const symmetric *self, count_visitor v) {
    welfare_pass w = {.self = self, .next = v};
    mpq_init(w.spare);
    each_of(t, self, self->players, (count_visitor){find_greatest, &w});
    w.seen = 0;
    each_of(t, self, self->players, (count_visitor){pass_on_greatest, &w});
    subtotal_clear(&w.greatest);
    subtotal_clear(&w.welfare);
    mpq_clear(w.spare);
}

const symmetric_form BY_COUNTS = {.add_reward = add_reward,
                                  .find_cheapest = find_cheapest,
                                  .each_opposition = each_opposition,
                                  .each_optimum = each_optimum,
                                  .each_possible_equilibrium = each_possible_equilibrium};

bool symmetric_fits(task *t, size_t players, size_t actions) {
    if (players < 2 || players > LIMIT_PLAYERS)
        return task_refuse(t, "a game needs from 2 players to the limit of %d, and this has %zu",
                           LIMIT_PLAYERS, players);
    return counts_how_many(players - 1, actions) * (double)actions <= LIMIT_SYMMETRIC_DEVIATIONS ||
           task_refuse(t,
                       "%zu players with %zu actions have more deviations than the limit of %d for "
                       "a symmetric game",
                       players, actions, LIMIT_SYMMETRIC_DEVIATIONS);
}

rtmx_game *symmetric_new(cells *rewards, size_t players, size_t actions) {
    return symmetric_finish((symmetric){.form = &BY_COUNTS,
                                        .players = (uint32_t)players,
                                        .actions = (uint32_t)actions,
                                        .layout = counts_layout(players, actions)},
                            rewards);
}
