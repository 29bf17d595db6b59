/* The optima and the equilibria of a game that is held by totals. Each tally gives one series. In
 * it, a player is set aside for the least action and one for the greatest, where the game uses
 * them. The *free* players that remain are spread in every way over the actions that could serve.
 */
#include "game/symmetric/totals.h"

enum { TICK_EVERY = 4096, MOST_DEAD_ENDS = 20000000 };

typedef struct {
    task *t;
    const symmetric *self;
    count_visitor v;
    uint32_t *counts;
    uint32_t *allowed; /* to the free players, in rising order */
    uint32_t allowed_count;
    bool first;
    size_t dead_ends; /* an upper bound: the steps since counts were last visited */
    subtotal a, b;
    mpq_t spare;
} spreading;

typedef struct {
    uint32_t players;
    size_t total;
} free_players;

static spreading spreading_of(task *t, const symmetric *self, count_visitor v) {
    spreading s = {.t = t,
                   .self = self,
                   .v = v,
                   .counts = mem_new(self->actions, sizeof *s.counts),
                   .allowed = mem_new(self->actions, sizeof *s.allowed)};
    mpq_init(s.spare);
    return s;
}

static void spreading_clear(spreading *s) {
    mem_free(s->counts);
    mem_free(s->allowed);
    subtotal_clear(&s->a);
    subtotal_clear(&s->b);
    mpq_clear(s->spare);
}

static bool sets_most_aside(const symmetric *self, tally all) {
    return self->uses_most && !(self->uses_least && all.least == all.most);
}

static free_players free_at(const symmetric *self, tally all) {
    const bool most = sets_most_aside(self, all);
    return (free_players){self->players - self->uses_least - most,
                          all.total - (self->uses_least ? all.least : 0) - (most ? all.most : 0)};
}

/* Over the allowed actions from this one on. */
static visit_wish spread(spreading *s, uint32_t from, free_players left) {
    if (left.players == 0 && left.total == 0) {
        const visit_wish wish = s->v.visit(s->v.context, s->counts, s->first);
        s->first = false;
        s->dead_ends = 0;
        return wish;
    }
    if (++s->dead_ends > MOST_DEAD_ENDS)
        return VISIT_NO_MORE;
    if (from == s->allowed_count)
        return VISIT_NEXT;
    const size_t action = s->allowed[from];
    const size_t last = s->allowed[s->allowed_count - 1];
    const size_t next = s->allowed[LESSER(from + 1, s->allowed_count - 1)];
    if (left.total < left.players * action || left.total > left.players * last)
        return VISIT_NEXT;
    /* Those who do not take this action must be enough to make up the total, and not too many. */
    const size_t above = left.total - left.players * action;
    const size_t fewest = above ? (above + last - action - 1) / (last - action) : 0;
    const size_t most = above ? LESSER(above / (next - action), left.players) : 0;
    visit_wish wish = VISIT_NEXT;
    for (uint32_t rest = (uint32_t)fewest; rest <= most && wish == VISIT_NEXT; rest++) {
        const uint32_t here = left.players - rest;
        s->counts[action] += here;
        wish = spread(s, from + 1, (free_players){rest, left.total - here * action});
        s->counts[action] -= here;
    }
    return wish;
}

/* False if no more are wanted. */
static bool visit_series(spreading *s, tally all) {
    const bool most = sets_most_aside(s->self, all);
    s->counts[all.least] += s->self->uses_least;
    s->counts[all.most] += most;
    s->first = true;
    const visit_wish wish = spread(s, 0, free_at(s->self, all));
    s->counts[all.least] -= s->self->uses_least;
    s->counts[all.most] -= most;
    return wish != VISIT_NO_MORE;
}

static bool advance(const spreading *s, tally *all) {
    return tally_next(all, s->self, s->self->players) &&
           (all->total % TICK_EVERY || task_tick(s->t, -1));
}

/* ---- Optima ---- */

/* Sets `a`. Since `own` is concave, the free players do best to be as alike as they can. */
static void find_best_welfare(spreading *s, tally all) {
    const free_players left = free_at(s->self, all);
    const uint32_t mean = left.players ? (uint32_t)(left.total / left.players) : 0;
    const uint32_t higher = left.players ? (uint32_t)(left.total % left.players) : 0;
    const action_group groups[] = {{all.least, s->self->uses_least},
                                   {all.most, sets_most_aside(s->self, all)},
                                   {mean, left.players - higher},
                                   {mean + 1, higher}};
    subtotal_reset(&s->a);
    for (size_t k = 0; k < LENGTH(groups); k++)
        if (groups[k].count)
            tally_add_reward(&s->a, s->self, groups[k].action, all, groups[k].count, s->spare);
}

static bool is_straight_at(spreading *s, tally all, uint32_t action) {
    if (action <= all.least || action >= all.most)
        return false;
    subtotal_reset(&s->a);
    for (uint32_t k = 0; k < 3; k++)
        tally_add_reward(&s->a, s->self, action - 1 + k, all, k == 1 ? -2 : 1, s->spare);
    return operand_sign(subtotal_value(&s->a)) == 0;
}

/* They do as well anywhere on the straight part of `own` that has their mean. */
static void allow_best_actions(spreading *s, tally all) {
    const free_players left = free_at(s->self, all);
    uint32_t low = left.players ? (uint32_t)(left.total / left.players) : all.least;
    uint32_t high = low + (left.players && left.total % left.players);
    while (is_straight_at(s, all, high))
        high++;
    while (is_straight_at(s, all, low))
        low--;
    for (s->allowed_count = 0; low <= high; low++)
        s->allowed[s->allowed_count++] = low;
}

void totals_each_optimum(task *t, const symmetric *self, count_visitor v) {
    spreading s = spreading_of(t, self, v);
    tally *best = NULL;
    size_t count = 0;
    tally all = tally_first(self);
    do {
        find_best_welfare(&s, all);
        const int32_t order =
            count ? operand_compare(subtotal_value(&s.a), subtotal_value(&s.b)) : 1;
        if (order > 0) {
            count = 0;
            subtotal_reset(&s.b);
            subtotal_add(&s.b, subtotal_value(&s.a));
        }
        if (order >= 0)
            *MEM_PUSH(best, count) = all;
    } while (advance(&s, &all));
    for (size_t k = 0; k < count && (k % TICK_EVERY || task_tick(t, -1)); k++) {
        allow_best_actions(&s, best[k]);
        if (!visit_series(&s, best[k]))
            break;
    }
    mem_free(best);
    spreading_clear(&s);
}

/* ---- Equilibria ---- */

/* Whether a free player could stay at an action. The least and the greatest are still somebody
 * else's when it leaves. */
static bool could_stay(spreading *s, tally all, uint32_t action) {
    const free_players left = free_at(s->self, all);
    if (left.players == 0 || left.total < action + (size_t)(left.players - 1) * all.least ||
        left.total > action + (size_t)(left.players - 1) * all.most)
        return false;
    const tally others = {all.total - action, all.least, all.most};
    subtotal_reset(&s->a);
    tally_add_reward(&s->a, s->self, action, all, 1, s->spare);
    for (uint32_t other = 0; other < s->self->actions; other++) {
        subtotal_reset(&s->b);
        tally_add_reward(&s->b, s->self, other, tally_joined(s->self, others, other), 1, s->spare);
        if (operand_compare(subtotal_value(&s->b), subtotal_value(&s->a)) > 0)
            return false;
    }
    return true;
}

bool totals_each_possible_equilibrium(task *t, const symmetric *self, count_visitor v) {
    spreading s = spreading_of(t, self, v);
    tally all = tally_first(self);
    do {
        s.allowed_count = 0;
        for (uint32_t action = all.least; action <= all.most; action++)
            if (could_stay(&s, all, action))
                s.allowed[s.allowed_count++] = action;
    } while (visit_series(&s, all) && advance(&s, &all));
    const bool reached = s.dead_ends <= MOST_DEAD_ENDS;
    spreading_clear(&s);
    return reached;
}
