/* The kind, for both forms.
 *
 * Given how many co-players take each action, those who pay the player most take the action
 * whose reward falls least. If a rule is linear in x, only their total matters, and they are as
 * far apart as that allows. That holds at an end of a box too, since a co-player's half-widths
 * depend only on its action and on those counts. */
#include "base/limits.h"
#include "game/symmetric/forms.h"
#include "model/noise.h"
#include "model/profile.h"

static void release(void *data) {
    symmetric *self = data;
    cells_clear(&self->rewards);
    counts_layout_clear(&self->layout);
    mem_free(self);
}

/* Turns a sum in a scale with this denominator into a plain number, and clears it. */
static void unscale(mpq_t value, subtotal *sum, uint64_t denominator) {
    subtotal_get(value, sum);
    subtotal_clear(sum);
    if (denominator <= 1)
        return;
    mpq_t divisor;
    mpq_init(divisor);
    number_set_u64(mpq_numref(divisor), denominator);
    number_quotient(value, value, divisor);
    mpq_clear(divisor);
}

void symmetric_reward(mpq_t reward, const rtmx_game *game, uint32_t action,
                      const uint32_t *counts) {
    const symmetric *self = game->data;
    subtotal sum = {0};
    self->form->add_reward(&sum, self, action, counts, 1, reward);
    unscale(reward, &sum, self->scale.denominator);
}

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const uint32_t actions = rtmx_game_actions(game, 0);
    uint32_t *counts = counts_of_profile(profile, game->players, actions);
    uint32_t *first = mem_new(actions, sizeof *first); /* to take each action, plus 1 */
    for (uint32_t j = 0; j < game->players; j++)
        if (first[profile[j]]) {
            mpq_set(values[j], values[first[profile[j]] - 1]);
        } else {
            symmetric_reward(values[j], game, profile[j], counts);
            first[profile[j]] = j + 1;
        }
    mem_free(first);
    mem_free(counts);
}

/* Players with one target action are alike, but an orbit has room for only two groups. */
static orbits symmetry(const rtmx_game *game, const uint32_t *target) {
    const orbits grouped = orbits_grouped(game->players, target);
    for (uint32_t j = 0; grouped.label && j < game->players; j++)
        if (target[j] != target[0] && target[j] != target[grouped.second_leader])
            return orbits_of(ORBITS_NONE, game->players);
    return grouped;
}

static bool admits(task *t, const goal *aim) {
    return aim->symmetry.kind != ORBITS_NONE || aim->game->players <= LIMIT_MIXED_PLAYERS ||
           task_refuse(t,
                       "the target has more than two different actions, and %u players are past "
                       "the limit of %d for that; give a --target with one or two",
                       aim->game->players, LIMIT_MIXED_PLAYERS);
}

/* ---- Vectors ---- */

/* Adds a multiple of a reward, which is 1 or -1. */
static void add_signed(mpq_t sum, const rtmx_game *game, uint32_t action, const uint32_t *counts,
                       int32_t sign) {
    mpq_t reward;
    mpq_init(reward);
    symmetric_reward(reward, game, action, counts);
    if (sign > 0)
        number_sum(sum, sum, reward);
    else
        number_difference(sum, sum, reward);
    mpq_clear(reward);
}

/* For somebody who takes these actions where the player keeps to its target and where it deviates,
 * and with the counts at those two profiles. */
static void find_entry(mpq_t entry, const rtmx_game *game, const uint32_t actions[2],
                       uint32_t *const counts[2]) {
    end_allowance(entry, game);
    for (size_t side = 0; side < 2; side++) {
        add_signed(entry, game, actions[side], counts[side], side ? -1 : 1);
        if (end_radii(game))
            add_signed(entry, game->box->radius, actions[side], counts[side], game->end_sign);
    }
}

static void vector(runs *out, const goal *aim, const deviation *d) {
    const uint32_t n = aim->game->players;
    const uint32_t actions = rtmx_game_actions(aim->game, 0);
    uint32_t *profile = mem_new(n, sizeof *profile);
    deviation_to_profile(profile, d, aim->target, n);
    uint32_t *left = counts_of_profile(profile, n, actions);
    uint32_t *kept = mem_copy(left, actions, sizeof *kept);
    kept[profile[d->player]]--;
    kept[aim->target[d->player]]++;
    mpq_t entry;
    mpq_init(entry);
    for (uint32_t first = 0, end = 0; first < n; first = end) {
        end = first + 1;
        while (first != d->player && end < n && end != d->player && profile[end] == profile[first])
            end++;
        const uint32_t before = first == d->player ? aim->target[first] : profile[first];
        find_entry(entry, aim->game, (const uint32_t[]){before, profile[first]},
                   (uint32_t *const[]){kept, left});
        runs_add(out, first, end - first, entry);
    }
    mpq_clear(entry);
    mem_free(kept);
    mem_free(left);
    mem_free(profile);
}

/* ---- Deviations ---- */

static deviation least(const goal *aim, uint32_t player, const query *q) {
    const symmetric *self = aim->game->data;
    runs column = query_column(q, player);
    payers p;
    payers_init(&p, &column, player, self->players);
    cheapest best = {0};
    mpq_t cost, bound;
    mpq_inits(cost, bound, NULL);
    const uint64_t denominator = self->form->find_cheapest(&best, aim, player, &p);
    unscale(cost, &best.cost, denominator);
    mpq_set_z(bound, p.denominator);
    mpq_div(cost, cost, bound);
    end_bound(bound, aim->game, &column, q->bound);
    const deviation found = best.count && query_admits_order(q, mpq_cmp(cost, bound))
                                ? cheapest_deviation(&best, &p, aim, player)
                                : (deviation){0};
    mpq_clears(cost, bound, NULL);
    mem_free(best.groups);
    payers_clear(&p);
    runs_clear(&column);
    return found;
}

static size_t least_effort(const rtmx_game *game) {
    return ((const symmetric *)game->data)->rewards.count * 100;
}

typedef struct {
    deviations *found;
    const goal *aim;
    uint32_t player;
    uint32_t first; /* the group that takes the greatest actions */
    uint32_t *profile;
    size_t room;
} candidacy;

static visit_wish add_candidates(void *context, uint32_t *others, bool first) {
    (void)first;
    candidacy *c = context;
    const goal *aim = c->aim;
    const uint32_t actions = rtmx_game_actions(aim->game, 0);
    if (c->room < actions)
        return VISIT_NO_MORE;
    uint32_t action = actions - 1;
    uint32_t placed = 0;
    for (uint32_t lap = 0; lap < orbits_rows(&aim->symmetry); lap++)
        for (uint32_t j = 0; j < aim->game->players; j++)
            if (j != c->player && orbits_row(&aim->symmetry, j) == (c->first ^ lap)) {
                for (; placed == others[action]; placed = 0)
                    action--;
                c->profile[j] = action;
                placed++;
            }
    for (uint32_t own = 0; own < actions; own++) {
        c->profile[c->player] = own;
        if (own != aim->target[c->player])
            deviations_add(c->found, deviation_of_profile(c->player, c->profile, aim->target,
                                                          aim->game->players));
    }
    c->room -= actions - 1;
    return VISIT_NEXT;
}

/* With two groups, a co-player's loss must rise or fall with its action, as it does by totals or
 * with two actions. A cost is then least when one group or the other has the greatest actions. */
static bool candidates(deviations *found, const goal *aim, uint32_t player, size_t most) {
    const symmetric *self = aim->game->data;
    const orbits *o = &aim->symmetry;
    if (o->kind == ORBITS_NONE || (o->label && self->actions > 2 && self->form == &BY_COUNTS))
        return PROFILE_FORM.candidates(found, aim, player, most);
    candidacy c = {found, aim, player, 0, mem_new(self->players, sizeof *c.profile), most};
    /* Each takes time in proportion to the players, so the hopeless case is not begun. */
    const bool possible = (size_t)self->players * (self->actions - 1) <= most;
    for (; possible && c.first < orbits_rows(o); c.first++)
        self->form->each_opposition(self, (count_visitor){add_candidates, &c});
    mem_free(c.profile);
    return possible && c.room >= self->actions;
}

/* ---- The whole ---- */

static const cells *stored(const rtmx_game *game) {
    return &((const symmetric *)game->data)->rewards;
}

/* Samples are always held by counts. */
static void locate(size_t *cell, const rtmx_game *game, const uint32_t *profile) {
    const symmetric *self = game->data;
    uint32_t *counts = counts_of_profile(profile, self->players, self->actions);
    for (size_t j = 0; j < self->players; j++)
        cell[j] = j && profile[j] == profile[j - 1]
                      ? cell[j - 1]
                      : counts_cell(&self->layout, profile[j], counts);
    mem_free(counts);
}

const game_kind SYMMETRIC_KIND = {.form = &PROFILE_FORM,
                                  .release = release,
                                  .payoffs = payoffs,
                                  .vector = vector,
                                  .symmetry = symmetry,
                                  .admits = admits,
                                  .least = least,
                                  .candidates = candidates,
                                  .least_effort = least_effort,
                                  .make_ends = noise_make_ends,
                                  .stored = stored,
                                  .locate = locate,
                                  .optima = symmetric_optima,
                                  .equilibria = symmetric_equilibria,
                                  .worst_equilibrium = symmetric_worst_equilibrium,
                                  .shapley = symmetric_shapley,
                                  .dominant = symmetric_dominant,
                                  .search = &SYMMETRIC_SEARCH,
                                  .words = &SYMMETRIC_WORDS};

rtmx_game *symmetric_finish(symmetric made, cells *rewards) {
    symmetric *self = mem_copy(&made, 1, sizeof made);
    self->rewards = *rewards;
    *rewards = (cells){0};
    self->scale.denominator = 1;
    cells_denominator(&self->scale.denominator, &self->rewards, 0, self->rewards.count);
    for (size_t i = 0; i < self->rewards.count; i++)
        self->scale.largest = GREATER(self->scale.largest, fabs(self->rewards.near[i]));
    rtmx_game *game = game_new(&SYMMETRIC_KIND, self, self->players);
    game->shared_count = self->actions;
    return game;
}

void symmetric_prefer_alike(rtmx_game *game) {
    ((symmetric *)game->data)->prefers_alike = true;
}
