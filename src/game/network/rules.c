/* When a player switches from D to C against a neighbour who plays a, it gains own[a] and the
 * neighbour gains other[a]. Now own[C] - own[D] = R - T - S + P = other[C] - other[D], so one
 * action of the neighbour is the worse for both at once. Hence, whatever the shares, the player's
 * cheapest deviation has all its neighbours take one action. The rules try both.
 *
 * Against such neighbours, player i's cost is
 *
 *     own[a] * T[i][i] * (sum over j of w[i][j])  +  other[a] * (sum over j of w[j][i] T[j][i])
 *
 * The first sum is known in advance. So is the second where all others pay i the same share, and
 * elsewhere it has a term only for those who pay i something.
 *
 * One action of the neighbours is worst for a player and for them at once, so the rules try only
 * the two profiles in which all neighbours act alike. Each player's total weight is summed once.
 * It stands for the player's edges wherever its neighbours act alike, or all pay it the same
 * share. */
#include "base/limits.h"
#include "base/memory.h"
#include "game/network/network.h"
#include "model/profile.h"
#include "number/number.h"
#include "number/subtotal.h"

static void release(void *data) {
    network *self = data;
    weights_free(self->weights);
    base_game_clear(&self->base);
    for (size_t k = 0; k < 4; k++)
        mpq_clears(self->own[k / 2][k % 2], self->other[k / 2][k % 2], NULL);
    mem_free(self);
}

static orbits symmetry(const rtmx_game *game, const uint32_t *profile) {
    const network *self = game->data;
    const orbits grouped = orbits_grouped(game->players, profile);
    return !grouped.label   ? self->weights->symmetry
           : self->complete ? grouped
                            : orbits_of(ORBITS_NONE, game->players);
}

/* ---- Payoffs ---- */

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const network *self = game->data;
    const orbits alike = symmetry(game, profile);
    subtotal sum = {0};
    for (uint32_t i = 0; i < game->players; i++) {
        const uint32_t leader = orbits_leader(&alike, orbits_row(&alike, i));
        if (leader < i) {
            mpq_set(values[i], values[leader]);
            continue;
        }
        const neighbours earned = weights_list(self->weights, EARNED, i);
        subtotal_reset(&sum);
        for (uint32_t k = 0; k < earned.count; k++) {
            const neighbour j = neighbours_at(&earned, k);
            subtotal_addmul(&sum, operand_of(weights_value(self->weights, j)),
                            operand_of(self->base.payoff[profile[i]][profile[j.player]]));
        }
        subtotal_get(values[i], &sum);
    }
    subtotal_clear(&sum);
}

/* Where all act alike, each earns one payoff times its total weight. */
static bool compact_payoffs(compact_vector *out, const rtmx_game *game, const uint32_t *profile) {
    const network *self = game->data;
    const edge_weights *w = self->weights;
    if (w->symmetry.kind != ORBITS_NONE || orbits_grouped(game->players, profile).label)
        return false;
    *out =
        (compact_vector){mem_rationals(w->totals.count), w->totals.count, w->sides[EARNED].total};
    for (size_t k = 0; k < out->count; k++)
        number_product(out->values[k], w->totals.values[k],
                       self->base.payoff[profile[0]][profile[0]]);
    return true;
}

/* ---- Vectors ---- */

static uint32_t action_in(const goal *aim, const deviation *d, uint32_t co_player) {
    return deviation_spans(d) ? deviation_action_of(d, aim->target, co_player)
                              : aim->target[co_player];
}

/* Whether all on one side of the deviating player take this action. */
static bool all_take(const goal *aim, const deviation *d, weights_side side, uint32_t action) {
    const neighbours list = weights_list(network_weights(aim->game), side, d->player);
    for (uint32_t k = 0; k < list.count; k++)
        if (action_in(aim, d, neighbours_at(&list, k).player) != action)
            return false;
    return true;
}

static void add_own_change(runs *out, const goal *aim, const deviation *d) {
    const network *self = aim->game->data;
    const mpq_t *own = self->own[aim->target[d->player]];
    const neighbours earned = weights_list(self->weights, EARNED, d->player);
    if (earned.count == 0)
        return;
    const uint32_t usual = action_in(aim, d, neighbours_at(&earned, 0).player);
    if (self->indifferent || all_take(aim, d, EARNED, usual)) {
        if (mpq_sgn(own[usual]) != 0)
            number_product(runs_push(out, d->player, 1),
                           weights_total(self->weights, EARNED, d->player), own[usual]);
        return;
    }
    subtotal sum = {0};
    for (uint32_t k = 0; k < earned.count; k++) {
        const neighbour j = neighbours_at(&earned, k);
        subtotal_addmul(&sum, operand_of(weights_value(self->weights, j)),
                        operand_of(own[action_in(aim, d, j.player)]));
    }
    if (operand_sign(subtotal_value(&sum)) != 0)
        subtotal_get(runs_push(out, d->player, 1), &sum);
    subtotal_clear(&sum);
}

static void add_others_change(runs *out, const goal *aim, const deviation *d, neighbour j) {
    const network *self = aim->game->data;
    const uint32_t action = self->indifferent ? COOPERATE : action_in(aim, d, j.player);
    mpq_srcptr other = self->other[aim->target[d->player]][action];
    if (mpq_sgn(other) != 0)
        number_product(runs_push(out, j.player, 1), weights_value(self->weights, j), other);
}

static void vector(runs *out, const goal *aim, const deviation *d) {
    const neighbours given = weights_list(network_weights(aim->game), GIVEN, d->player);
    weights_fetch(network_weights(aim->game), GIVEN, d->player);
    uint32_t k = 0;
    for (; k < given.count && neighbours_at(&given, k).player < d->player; k++)
        add_others_change(out, aim, d, neighbours_at(&given, k));
    add_own_change(out, aim, d);
    for (; k < given.count; k++)
        add_others_change(out, aim, d, neighbours_at(&given, k));
}

/* ---- The cheapest deviation ---- */

static uint32_t player_at(const neighbours *list, uint32_t k) {
    return k < list->count ? neighbours_at(list, k).player : UINT32_MAX;
}

deviation network_deviation(const goal *aim, uint32_t player, uint32_t action) {
    const neighbours earned = weights_list(network_weights(aim->game), EARNED, player);
    const neighbours given = weights_list(network_weights(aim->game), GIVEN, player);
    deviation d = deviation_alone(player, 1 - aim->target[player]);
    for (uint32_t a = 0, b = 0; a < earned.count || b < given.count;) {
        const uint32_t j = LESSER(player_at(&earned, a), player_at(&given, b));
        a += player_at(&earned, a) == j;
        b += player_at(&given, b) == j;
        if (aim->target[j] != action)
            deviation_add_others(&d, j, 1, action);
    }
    return d;
}

/* Adds the shares that the player gets, each times the weight on which its payer earns from it. */
static void add_received(subtotal *sum, const edge_weights *w, const matrix *shares,
                         uint32_t player) {
    if (shares->symmetry.kind == ORBITS_NONE) {
        for (size_t k = shares->column_start[player]; k < shares->column_start[player + 1]; k++) {
            const matrix_entry *e = matrix_by_column(shares, k);
            if (e->row != player)
                subtotal_addmul(sum, operand_of(e->value),
                                operand_or_zero(weights_find(w, GIVEN, player, e->row)));
        }
    } else if (matrix_is_uniform(shares)) {
        subtotal_addmul(sum, operand_or_zero(matrix_find(shares, 0, SLOT_OWN_GROUP)),
                        operand_of(weights_total(w, GIVEN, player)));
    } else {
        const neighbours given = weights_list(w, GIVEN, player);
        for (uint32_t k = 0; k < given.count; k++) {
            const neighbour j = neighbours_at(&given, k);
            subtotal_addmul(sum, operand_or_zero(matrix_share(shares, j.player, player)),
                            operand_of(weights_value(w, j)));
        }
    }
}

/* Tries all the neighbours at each action from `first` to `last`. False unless the query admits the
 * least of those costs, which is that of *worst. */
static bool find_worst(uint32_t *worst, const goal *aim, uint32_t player, const query *q,
                       uint32_t first, uint32_t last) {
    const network *self = aim->game->data;
    const uint32_t target = aim->target[player];
    subtotal kept = {0}, received = {0}, costs[2] = {{0}};
    subtotal_addmul(&kept, operand_or_zero(matrix_share(q->shares, player, player)),
                    operand_of(weights_total(self->weights, EARNED, player)));
    add_received(&received, self->weights, q->shares, player);
    *worst = first;
    for (uint32_t a = first; a <= last; a++) {
        subtotal_addmul(&costs[a], subtotal_value(&kept), operand_of(self->own[target][a]));
        subtotal_addmul(&costs[a], subtotal_value(&received), operand_of(self->other[target][a]));
        if (a > first &&
            operand_compare(subtotal_value(&costs[a]), subtotal_value(&costs[first])) < 0)
            *worst = a;
    }
    const int32_t order = operand_compare(subtotal_value(&costs[*worst]), operand_of(q->bound));
    subtotal_clear(&kept);
    subtotal_clear(&received);
    subtotal_clear(&costs[COOPERATE]);
    subtotal_clear(&costs[DEFECT]);
    return query_admits_order(q, order);
}

static deviation least(const goal *aim, uint32_t player, const query *q) {
    const network *self = aim->game->data;
    uint32_t worst = COOPERATE;
    if (!find_worst(&worst, aim, player, q, COOPERATE, self->indifferent ? COOPERATE : DEFECT))
        return (deviation){0};
    return self->indifferent ? deviation_alone(player, 1 - aim->target[player])
                             : network_deviation(aim, player, worst);
}

/* The same cost serves under the Nash concept, if the neighbours share the player's target. */
static deviation least_alone(const goal *aim, uint32_t player, const query *q) {
    const network *self = aim->game->data;
    uint32_t action = aim->target[player];
    const deviation alone = {player, &(uint32_t){1 - action}, 1};
    if (!self->indifferent &&
        !(all_take(aim, &alone, EARNED, action) && all_take(aim, &alone, GIVEN, action)))
        return PROFILE_FORM.least_alone(aim, player, q);
    return find_worst(&action, aim, player, q, action, action) ? deviation_copy(&alone)
                                                               : (deviation){0};
}

static bool candidates(deviations *found, const goal *aim, uint32_t player, size_t most) {
    if (most < 2)
        return false;
    deviations_add(found, network_deviation(aim, player, COOPERATE));
    deviations_add(found, network_deviation(aim, player, DEFECT));
    return true;
}

/* ---- The kind ---- */

/* Counting each direction. */
static uint64_t count_arcs(const rtmx_game *game) {
    const edge_weights *weights = network_weights(game);
    return (uint64_t)weights_count(weights) * orbits_size(&weights->symmetry, 0);
}

static size_t least_effort(const rtmx_game *game) {
    return (size_t)(count_arcs(game) / game->players) * 10 + 200;
}

static bool admits(task *t, const goal *aim) {
    return aim->symmetry.kind != ORBITS_NONE || count_arcs(aim->game) <= LIMIT_ARCS ||
           task_refuse(
               t,
               "this target breaks the game's symmetry, and its edges are past the limit of "
               "%d without it; use fewer players",
               LIMIT_ARCS);
}

static void stakes(mpq_t alpha, mpq_t beta, const rtmx_game *game) {
    const network *self = game->data;
    const mpq_t *own = self->own[COOPERATE];
    const bool defectors_are_worse = mpq_cmp(own[DEFECT], own[COOPERATE]) < 0;
    const size_t worst = defectors_are_worse ? DEFECT : COOPERATE;
    mpq_set(alpha, own[worst]);
    mpq_set(beta, self->other[COOPERATE][worst]);
}

const game_kind NETWORK_KIND = {.form = &PROFILE_FORM,
                                .release = release,
                                .payoffs = payoffs,
                                .least = least,
                                .vector = vector,
                                .least_alone = least_alone,
                                .candidates = candidates,
                                .compact_payoffs = compact_payoffs,
                                .least_effort = least_effort,
                                .symmetry = symmetry,
                                .admits = admits,
                                .some_optimum = network_optimum,
                                .shapley = network_shapley,
                                .stakes = stakes,
                                .search = &NETWORK_SEARCH,
                                .words = &NETWORK_WORDS};

/* The programme has a row for each row of the weights, and a few numbers for each weight. */
static size_t working_bytes(const edge_weights *weights) {
    enum { PLAYER_BYTES = 640, ROW_BYTES = 1024, COPIES = 6 };
    size_t bytes = mem_bytes(orbits_rows(&weights->symmetry), ROW_BYTES) +
                   mem_bytes(weights->symmetry.players, PLAYER_BYTES);
    for (size_t k = 0; k < weights_count(weights); k++)
        bytes += COPIES * (RATIONAL_BYTES +
                           number_bytes(weights_value(weights, weights->sides[EARNED].items[k])));
    return bytes;
}

static bool is_complete(const edge_weights *w) {
    const neighbour *items = w->sides[EARNED].items;
    bool complete =
        w->symmetry.kind == ORBITS_ROTATION && weights_count(w) + 1 == w->symmetry.players;
    for (size_t k = 1; complete && k < weights_count(w); k++)
        complete = mpq_equal(weights_value(w, items[k]), weights_value(w, items[0]));
    return complete;
}

rtmx_game *network_new(edge_weights *weights, base_game *base) {
    network *self = mem_new(1, sizeof *self);
    self->weights = weights;
    self->base = *base;
    self->complete = is_complete(weights);
    for (size_t target = 0; target < 2; target++)
        for (size_t a = 0; a < 2; a++) {
            mpq_inits(self->own[target][a], self->other[target][a], NULL);
            mpq_sub(self->own[target][a], base->payoff[target][a], base->payoff[1 - target][a]);
            mpq_sub(self->other[target][a], base->payoff[a][target], base->payoff[a][1 - target]);
        }
    self->indifferent = mpq_equal(self->own[COOPERATE][COOPERATE], self->own[COOPERATE][DEFECT]);
    rtmx_game *game = game_new(&NETWORK_KIND, self, weights->symmetry.players);
    game->working_bytes = working_bytes(weights);
    return game;
}

const base_game *network_base(const rtmx_game *game) {
    return game->kind == &NETWORK_KIND ? &((const network *)game->data)->base : NULL;
}

const edge_weights *network_weights(const rtmx_game *game) {
    return ((const network *)game->data)->weights;
}
