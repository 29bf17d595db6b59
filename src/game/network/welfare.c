/* The total reward of a network, which is a sum over its edges: where it is greatest, and what each
 * player adds to it. */
#include "base/memory.h"
#include "game/network/network.h"
#include "number/number.h"
#include "number/subtotal.h"

/* ---- An optimum ----
 *
 * In general this is as hard as a maximum cut. But a player may have an action that is best for
 * the total whatever its undecided neighbours do. Some optimum then has that action, and fixing it
 * may decide the neighbours in turn. */

enum { UNDECIDED = 2 };

typedef struct {
    const network *self;
    uint32_t *profile;
    /* For each player and each action a: what its C adds to the total, over its D, if all its
     * undecided neighbours take a. */
    subtotal (*gain)[2];
    uint32_t *decided; /* in order */
    size_t count;
} decisions;

static void try_to_decide(decisions *d, uint32_t player) {
    const int32_t with_c = operand_sign(subtotal_value(&d->gain[player][COOPERATE]));
    const int32_t with_d = operand_sign(subtotal_value(&d->gain[player][DEFECT]));
    if (with_c * with_d < 0)
        return;
    d->profile[player] = with_c < 0 || with_d < 0 ? DEFECT : COOPERATE;
    d->decided[d->count++] = player;
}

/* Its neighbours can no longer expect the other action of this player. */
static void tell_neighbours(decisions *d, uint32_t player, const mpq_t bonus) {
    const edge_weights *w = d->self->weights;
    const uint32_t action = d->profile[player];
    mpq_t change;
    mpq_init(change);
    mpq_set(change, bonus);
    if (action == DEFECT)
        mpq_neg(change, change);
    for (weights_side side = EARNED; side <= GIVEN; side++) {
        const neighbours list = weights_list(w, side, player);
        for (uint32_t k = 0; k < list.count; k++) {
            const neighbour j = neighbours_at(&list, k);
            if (d->profile[j.player] != UNDECIDED)
                continue;
            subtotal_addmul(&d->gain[j.player][1 - action], operand_of(weights_value(w, j)),
                            operand_of(change));
            try_to_decide(d, j.player);
        }
    }
    mpq_clear(change);
}

static bool decide_in_turn(uint32_t *profile, const network *self, uint32_t n) {
    decisions d = {self, profile, mem_new(n, sizeof *d.gain), mem_new(n, sizeof *d.decided), 0};
    for (uint32_t i = 0; i < n; i++) {
        for (size_t a = 0; a < 2; a++) {
            subtotal_addmul(&d.gain[i][a], operand_of(weights_total(self->weights, EARNED, i)),
                            operand_of(self->own[COOPERATE][a]));
            subtotal_addmul(&d.gain[i][a], operand_of(weights_total(self->weights, GIVEN, i)),
                            operand_of(self->other[COOPERATE][a]));
        }
        profile[i] = UNDECIDED;
        try_to_decide(&d, i);
    }
    mpq_t bonus; /* R - S - T + P */
    mpq_init(bonus);
    mpq_sub(bonus, self->own[COOPERATE][COOPERATE], self->own[COOPERATE][DEFECT]);
    for (size_t told = 0; told < d.count && d.count < n; told++)
        tell_neighbours(&d, d.decided[told], bonus);
    mpq_clear(bonus);
    for (size_t k = 0; k < 2 * (size_t)n; k++)
        subtotal_clear(&d.gain[k / 2][k % 2]);
    mem_free(d.gain);
    mem_free(d.decided);
    return d.count == n;
}

/* Whether each player earns as much weight as it gives, as in any undirected graph. */
static bool is_balanced(const edge_weights *w) {
    for (uint32_t i = 0; i < orbits_rows(&w->symmetry); i++)
        if (!mpq_equal(weights_total(w, EARNED, i), weights_total(w, GIVEN, i)))
            return false;
    return true;
}

/* Whether no edge can do better than when both its players take this action. In a balanced graph,
 * as much weight goes from C to D as from D to C, so only the mean of S and T counts. */
static bool suits_every_edge(const network *self, uint32_t action) {
    const mpq_t(*payoff)[2] = self->base.payoff;
    mpq_t mixed;
    mpq_init(mixed);
    mpq_add(mixed, payoff[COOPERATE][DEFECT], payoff[DEFECT][COOPERATE]);
    mpq_div_2exp(mixed, mixed, 1);
    for (size_t a = 0; a < 2 && !is_balanced(self->weights); a++)
        if (mpq_cmp(payoff[a][1 - a], mixed) > 0)
            mpq_set(mixed, payoff[a][1 - a]);
    const bool suits = mpq_cmp(payoff[action][action], mixed) >= 0 &&
                       mpq_cmp(payoff[action][action], payoff[1 - action][1 - action]) >= 0;
    mpq_clear(mixed);
    return suits;
}

bool network_optimum(uint32_t *profile, const rtmx_game *game) {
    for (uint32_t action = COOPERATE; action <= DEFECT; action++)
        if (suits_every_edge(game->data, action)) {
            for (uint32_t i = 0; i < game->players; i++)
                profile[i] = action;
            return true;
        }
    return decide_in_turn(profile, game->data, game->players);
}

/* ---- Shapley values ----
 *
 * An edge is a game of two, in which a player is as likely to change before its neighbour as after.
 * A player's *course* is its action before and after, as a number below 4. */

enum { COURSES = 4 };

/* What a player adds to an edge of weight 1, for each side, at [own course][neighbour's]. */
static mpq_t *find_edge_values(const network *self) {
    mpq_t *values = mem_rationals(2 * COURSES * COURSES);
    for (size_t k = 0; k < 2 * COURSES * COURSES; k++) {
        const size_t own = k / COURSES % COURSES, others = k % COURSES;
        const mpq_t *change = (k / COURSES / COURSES == EARNED ? self->own : self->other)[own % 2];
        if (own / 2 != own % 2)
            mpq_add(values[k], change[others / 2], change[others % 2]);
        mpq_div_2exp(values[k], values[k], 1);
    }
    return values;
}

bool network_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                     const uint32_t *to) {
    const network *self = game->data;
    const edge_weights *w = self->weights;
    const bool uniform =
        !orbits_grouped(game->players, from).label && !orbits_grouped(game->players, to).label;
    mpq_t *edge = find_edge_values(self);
    mpq_srcptr alike[COURSES] = {0};
    subtotal sum = {0};
    for (uint32_t i = 0; i < game->players; i++) {
        const size_t course = 2 * from[i] + to[i];
        if (self->complete && alike[course]) {
            mpq_set(values[i], alike[course]);
            continue;
        }
        subtotal_reset(&sum);
        for (weights_side side = EARNED; side <= GIVEN; side++) {
            mpq_t *with = edge + ((size_t)side * COURSES + course) * COURSES;
            const neighbours list = weights_list(w, side, i);
            if (uniform)
                subtotal_addmul(&sum, operand_of(weights_total(w, side, i)),
                                operand_of(with[course]));
            for (uint32_t k = 0; k < list.count && !uniform; k++) {
                const neighbour j = neighbours_at(&list, k);
                subtotal_addmul(&sum, operand_of(weights_value(w, j)),
                                operand_of(with[2 * from[j.player] + to[j.player]]));
            }
        }
        subtotal_get(values[i], &sum);
        alike[course] = values[i];
    }
    subtotal_clear(&sum);
    mem_free_rationals(edge, 2 * COURSES * COURSES);
    return task_ok(t);
}
