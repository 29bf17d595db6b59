/* Exact questions about deviations, put to whichever kind of game this is. */
#include <assert.h>

#include "base/chunks.h"
#include "base/memory.h"
#include "model/game.h"

goal goal_of(const rtmx_game *game, const uint32_t *target, bool nash) {
    const game_kind *kind = game->kind;
    assert(kind->form && (kind->least || kind->violations));
    const orbits symmetry =
        kind->symmetry ? kind->symmetry(game, target) : orbits_of(ORBITS_NONE, game->players);
    assert(symmetry.players == game->players);
    return (goal){game, target, nash, symmetry, NULL, 0};
}

/* The symmetry under which game_violations examines only one player of each row. */
static orbits goal_symmetry_with(const goal *aim, const matrix *shares) {
    const orbits *own = &shares->symmetry;
    const bool same = own->kind == aim->symmetry.kind && own->label == aim->symmetry.label;
    return matrix_is_uniform(shares) || same ? aim->symmetry
                                             : orbits_of(ORBITS_NONE, aim->game->players);
}

matrix *goal_fold(const goal *aim, matrix *shares) {
    matrix *folded = shares ? matrix_fold(shares, aim->symmetry) : NULL;
    if (!folded)
        return shares;
    matrix_free(shares);
    return folded;
}

bool game_has_deviation(const goal *aim, const deviation *d) {
    return aim->game->kind->form->is_deviation(aim, d);
}

void game_vector(runs *vector, const goal *aim, const deviation *d) {
    const game_kind *kind = aim->game->kind;
    vector_rule *rule = kind->vector ? kind->vector : kind->form->plain_vector;
    vector->count = 0;
    rule(vector, aim, d);
    assert(runs_are_orderly(vector, aim->game->players));
}

void game_cost(mpq_t cost, const goal *aim, const matrix *shares, const deviation *d) {
    runs vector = {0};
    runs column = {0};
    game_vector(&vector, aim, d);
    matrix_column(&column, shares, d->player);
    runs_dot(cost, &vector, &column);
    runs_clear(&vector);
    runs_clear(&column);
}

/* The rules may assume this, which lets them take one action as the worst for a whole column. */
static inline bool has_one_sign(const runs *column) {
    for (size_t k = 1; k < column->count; k++)
        if (mpq_sgn(column->items[k].value) != mpq_sgn(column->items[0].value))
            return false;
    return true;
}

runs query_column(const query *q, uint32_t player) {
    runs column = {0};
    matrix_column(&column, q->shares, player);
    assert(has_one_sign(&column));
    return column;
}

typedef struct {
    const goal *aim;
    const query *q;
    orbits symmetry;
    least_rule *least;
    size_t enough;
    deviations found[MOST_CHUNKS];
} examination;

static void examine(void *context, chunk rows) {
    examination *e = context;
    deviations found = {0};
    for (uint32_t row = rows.first; row < rows.end && found.count < e->enough; row++) {
        const uint32_t player = orbits_leader(&e->symmetry, row);
        const deviation d = e->least(e->aim, player, e->q);
        assert(!d.key || d.player == player);
        if (d.key)
            deviations_add(&found, d);
    }
    e->found[rows.number] = found;
}

static least_rule *least_rule_of(const goal *aim) {
    const game_kind *kind = aim->game->kind;
    if (!aim->nash)
        return kind->least;
    return kind->least_alone ? kind->least_alone : kind->form->least_alone;
}

bool game_some_violations(task *t, deviations *found, const goal *aim, const query *q,
                          size_t enough) {
    assert(enough > 0);
    const game_kind *kind = aim->game->kind;
    if (kind->violations && (!aim->nash || !least_rule_of(aim)))
        return kind->violations(t, found, aim, q);
    examination e = {aim, q, goal_symmetry_with(aim, q->shares), least_rule_of(aim), enough, {{0}}};
    const uint32_t rows = orbits_rows(&e.symmetry);
    const size_t effort = kind->least_effort ? rows * kind->least_effort(aim->game) : 0;
    const bool ok = chunks_run(t, parallel_workers(t, effort), rows, examine, &e);
    for (size_t k = 0; k < MOST_CHUNKS; k++)
        deviations_take(found, &e.found[k]);
    return ok;
}

bool game_violations(task *t, deviations *found, const goal *aim, const query *q) {
    return game_some_violations(t, found, aim, q, SIZE_MAX);
}

/* Each query may return a deviation that is only nearly the cheapest, so it asks again below that.
 */
bool game_cheapest(task *t, deviation *cheapest, mpq_t cost, const goal *aim,
                   const matrix *shares) {
    mpq_t own;
    mpq_init(own);
    for (bool more = true; more && task_ok(t);) {
        deviations found = {0};
        game_violations(t, &found, aim, &(query){shares, cost, false});
        more = false;
        for (size_t k = 0; k < found.count; k++) {
            game_cost(own, aim, shares, &found.items[k]);
            if (mpq_cmp(own, cost) >= 0)
                continue;
            mpq_swap(cost, own);
            deviation_clear(cheapest);
            *cheapest = deviation_copy(&found.items[k]);
            more = true;
        }
        deviations_clear(&found);
    }
    mpq_clear(own);
    return task_ok(t);
}

/* Two players of one group who take the same action are alike, so only the first is examined. */
static void examine_groups(deviations *found, const goal *aim, const goal *of, const query *q) {
    const size_t actions = rtmx_game_actions(aim->game, 0);
    bool *seen = mem_new(orbits_rows(&of->symmetry) * actions, sizeof *seen);
    for (uint32_t i = 0; i < aim->game->players && !found->count; i++) {
        bool *alike = &seen[orbits_row(&of->symmetry, i) * actions + aim->target[i]];
        const deviation d = *alike ? (deviation){0} : least_rule_of(aim)(aim, i, q);
        if (d.key)
            deviations_add(found, d);
        *alike = true;
    }
    mem_free(seen);
}

bool game_is_equilibrium(task *t, const uint32_t *profile, const goal *of, const matrix *shares) {
    const goal aim = goal_of(of->game, profile, true);
    deviations found = {0};
    mpq_t zero;
    mpq_init(zero);
    const query q = {shares, zero, false};
    if (goal_symmetry_with(of, shares).kind == ORBITS_GROUPS)
        examine_groups(&found, &aim, of, &q);
    else if (!aim.game->kind->admits || aim.game->kind->admits(t, &aim))
        game_some_violations(t, &found, &aim, &q, 1);
    const bool is = found.count == 0;
    deviations_clear(&found);
    mpq_clear(zero);
    return is;
}
