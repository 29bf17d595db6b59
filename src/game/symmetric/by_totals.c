/* The rules of a game that is held by totals. At a given tally, a co-player's loss is linear in its
 * action. So a cost is linear in the sum of the co-players' actions times their shares, and that is
 * least and greatest when the co-players are as far apart as the tally allows. */
#include "game/symmetric/totals.h"

/* ---- Tallies ---- */

/* Somebody must take the least action, and somebody the greatest, where the game uses them. */
static size_t first_total(const symmetric *self, tally s, uint32_t players) {
    return (size_t)players * s.least + (self->uses_most ? s.most - s.least : 0);
}

static size_t last_total(const symmetric *self, tally s, uint32_t players) {
    return (size_t)players * s.most - (self->uses_least ? s.most - s.least : 0);
}

tally tally_first(const symmetric *self) {
    return (tally){0, 0, self->uses_most ? 0 : self->actions - 1};
}

bool tally_next(tally *s, const symmetric *self, uint32_t players) {
    for (s->total++; s->total > last_total(self, *s, players);
         s->total = first_total(self, *s, players)) {
        if (s->most + 1 < self->actions) {
            s->most++;
        } else if (self->uses_least && s->least + 1 < self->actions) {
            s->least++;
            s->most = self->uses_most ? s->least : s->most;
        } else {
            return false;
        }
    }
    return true;
}

tally tally_of_counts(const symmetric *self, const uint32_t *counts) {
    tally s = {0, self->uses_least ? self->actions - 1 : 0,
               self->uses_most ? 0 : self->actions - 1};
    for (uint32_t a = 0; a < self->actions; a++)
        if (counts[a]) {
            s = tally_joined(self, s, a);
            s.total += (size_t)(counts[a] - 1) * a;
        }
    return s;
}

void tally_spread(action_group groups[SPREAD_GROUPS], tally s, uint32_t players) {
    const size_t above = s.total - (size_t)players * s.least;
    const uint32_t width = GREATER(s.most - s.least, 1);
    const uint32_t rest = (uint32_t)(above % width);
    groups[2] = (action_group){s.most, (uint32_t)(above / width)};
    groups[1] = (action_group){s.least + rest, rest > 0};
    groups[0] = (action_group){s.least, players - groups[1].count - groups[2].count};
}

void tally_add_spread(uint32_t *counts, tally s, uint32_t players, int32_t sign) {
    action_group groups[SPREAD_GROUPS];
    tally_spread(groups, s, players);
    for (size_t k = 0; k < SPREAD_GROUPS; k++)
        counts[groups[k].action] += (uint32_t)sign * groups[k].count;
}

/* ---- Rewards ---- */

static inline void add_cell(subtotal *sum, const symmetric *self, size_t cell, long times,
                            mpq_t spare) {
    subtotal_addmul(sum, scaled_cell(spare, &self->rewards, cell, self->scale),
                    OPERAND_WHOLE(times));
}

void tally_add_reward(subtotal *sum, const symmetric *self, uint32_t action, tally s, long times,
                      mpq_t spare) {
    const size_t cell = tally_cell(self, s);
    add_cell(sum, self, action, times, spare);
    add_cell(sum, self, cell, times, spare);
    add_cell(sum, self, cell + 1, times * (long)action, spare);
}

static void add_reward(subtotal *sum, const symmetric *self, uint32_t action,
                       const uint32_t *counts, long times, mpq_t spare) {
    tally_add_reward(sum, self, action, tally_of_counts(self, counts), times, spare);
}

/* ---- The cheapest deviation ---- */

typedef struct {
    const symmetric *self;
    const payers *p;
    uint32_t target;
    mpq_t spare;
    /* The co-players' groups, and the sum of their actions times their shares. In the first, those
     * who pay most take the greatest action, and in the second the least. */
    action_group groups[2][SPREAD_GROUPS];
    subtotal moment[2];
    subtotal kept_own, own, base, slope, cost;
} totals_pass;

static void take_tally(totals_pass *s, tally others) {
    tally_spread(s->groups[0], others, s->p->count);
    for (size_t k = 0; k < SPREAD_GROUPS; k++)
        s->groups[1][k] = s->groups[0][SPREAD_GROUPS - 1 - k];
    for (size_t way = 0; way < 2; way++) {
        subtotal_reset(&s->moment[way]);
        for (uint32_t k = 0, placed = 0; k < SPREAD_GROUPS; k++) {
            const action_group g = s->groups[way][k];
            payers_add_least(&s->moment[way], s->p, placed, -(long)g.action);
            placed += g.count;
            payers_add_least(&s->moment[way], s->p, placed, g.action);
        }
    }
    subtotal_reset(&s->kept_own);
    tally_add_reward(&s->kept_own, s->self, s->target, tally_joined(s->self, others, s->target), 1,
                     s->spare);
}

static inline void set_fall(subtotal *fall, totals_pass *s, size_t kept, size_t left) {
    subtotal_reset(fall);
    add_cell(fall, s->self, kept, 1, s->spare);
    add_cell(fall, s->self, left, -1, s->spare);
}

static void try_action(cheapest *best, totals_pass *s, tally others, uint32_t action) {
    const tally all = tally_joined(s->self, others, action);
    const size_t kept = tally_cell(s->self, tally_joined(s->self, others, s->target));
    const size_t left = tally_cell(s->self, all);
    subtotal_reset(&s->own);
    subtotal_add(&s->own, subtotal_value(&s->kept_own));
    tally_add_reward(&s->own, s->self, action, all, -1, s->spare);
    set_fall(&s->base, s, kept, left);
    set_fall(&s->slope, s, kept + 1, left + 1);
    const size_t way = !s->p->even && operand_sign(subtotal_value(&s->slope)) > 0;
    subtotal_reset(&s->cost);
    subtotal_addmul(&s->cost, subtotal_value(&s->own), operand_of(s->p->kept));
    subtotal_addmul(&s->cost, subtotal_value(&s->base), operand_of(s->p->paid[s->p->sorted.count]));
    subtotal_addmul(&s->cost, subtotal_value(&s->slope), subtotal_value(&s->moment[way]));
    if (cheapest_is_beaten(best, &s->cost))
        cheapest_replace(best, &s->cost, action, s->groups[way], SPREAD_GROUPS);
}

static uint64_t find_cheapest(cheapest *best, const goal *aim, uint32_t player, const payers *p) {
    totals_pass s = {.self = aim->game->data, .p = p, .target = aim->target[player]};
    mpq_init(s.spare);
    tally others = tally_first(s.self);
    do {
        take_tally(&s, others);
        for (uint32_t action = 0; action < s.self->actions; action++)
            if (action != s.target)
                try_action(best, &s, others, action);
    } while (tally_next(&others, s.self, p->count));
    subtotal *const sums[] = {&s.moment[0], &s.moment[1], &s.kept_own, &s.own,
                              &s.base,      &s.slope,     &s.cost};
    for (size_t k = 0; k < LENGTH(sums); k++)
        subtotal_clear(sums[k]);
    mpq_clear(s.spare);
    return s.self->scale.denominator;
}

static void each_opposition(const symmetric *self, count_visitor v) {
    uint32_t *counts = mem_new(self->actions, sizeof *counts);
    tally others = tally_first(self);
    for (bool more = true; more;) {
        tally_add_spread(counts, others, self->players - 1, 1);
        more = v.visit(v.context, counts, true) != VISIT_NO_MORE;
        tally_add_spread(counts, others, self->players - 1, -1);
        more = more && tally_next(&others, self, self->players - 1);
    }
    mem_free(counts);
}

const symmetric_form BY_TOTALS = {.add_reward = add_reward,
                                  .find_cheapest = find_cheapest,
                                  .each_opposition = each_opposition,
                                  .each_optimum = totals_each_optimum,
                                  .each_possible_equilibrium = totals_each_possible_equilibrium};
