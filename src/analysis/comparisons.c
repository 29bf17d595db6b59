#include "analysis/comparisons.h"

#include <string.h>

#include "base/memory.h"
#include "model/profile.h"
#include "number/student.h"

static const cells *cells_of(const rtmx_game *game) {
    return game ? game->kind->stored(game) : NULL;
}

static void find_quantiles(sampled_game *s, size_t parts) {
    mpq_t tail;
    mpq_init(tail);
    number_complement(tail, s->aim->game->noise->confidence.value);
    number_scale(tail, tail, 1, parts);
    student quantiles;
    student_init(&quantiles, tail);
    key_index known = {0};
    for (size_t c = 0; c < s->samples->count; c++) {
        const uint32_t freedom = (uint32_t)(s->samples->near[c] - 1);
        s->quantile[c] = index_add(&known, &freedom, sizeof freedom);
        if (s->quantile[c] == s->square_count) {
            mpq_init(*MEM_PUSH(s->squares, s->square_count));
            student_square(s->squares[s->quantile[c]], &quantiles, freedom);
        }
        s->rough_square[c] = number_rough(s->squares[s->quantile[c]]);
    }
    index_clear(&known);
    student_clear(&quantiles);
    mpq_clear(tail);
}

void sampled_init(sampled_game *s, const goal *aim, size_t parts) {
    const noise *n = aim->game->noise;
    *s = (sampled_game){.aim = aim,
                        .pooled = sampled_is_pooled(aim->game),
                        .means = cells_of(aim->game),
                        .samples = cells_of(n->samples)};
    for (size_t k = 0; k < ALL_SPREADS; k++)
        s->spread[k] = cells_of(n->spread[k]);
    s->quantile = mem_new(s->samples->count, sizeof *s->quantile);
    s->rough_square = mem_new(s->samples->count, sizeof *s->rough_square);
    find_quantiles(s, parts);
}

void sampled_clear(sampled_game *s) {
    mem_free(s->quantile);
    mem_free(s->rough_square);
    mem_free_rationals(s->squares, s->square_count);
}

double sampled_count(const goal *aim) {
    const rtmx_game *game = aim->game;
    if (sampled_is_pooled(game)) {
        double ways = 1; /* to spread the co-players over the actions */
        for (uint32_t a = 1; a < game->shared_count && !aim->nash; a++)
            ways = ways * (game->players - 1 + a) / a;
        return (game->shared_count - 1) * ways;
    }
    const double profiles = (double)game_table_size(game) / game->players;
    double count = 0;
    for (size_t i = 0; i < game->players; i++)
        count += (game->actions[i] - 1.0) * (aim->nash ? 1 : profiles / game->actions[i]);
    return count;
}

bool sampled_next_profile(uint32_t *profile, const rtmx_game *game, uint32_t apart) {
    const bool pooled = sampled_is_pooled(game);
    for (uint32_t i = game->players; i-- > 0;) {
        if (i == apart || profile[i] + 1 == rtmx_game_actions(game, i))
            continue;
        profile[i]++;
        for (uint32_t j = i + 1; j < game->players; j++)
            if (j != apart)
                profile[j] = pooled ? profile[i] : 0;
        return true;
    }
    return false;
}

/* ---- One comparison after another ---- */

typedef struct {
    const sampled_game *s;
    comparison c;
} walk;

static walk walk_begin(const sampled_game *s, uint32_t player) {
    const rtmx_game *game = s->aim->game;
    walk w = {s, {player, mem_new(game->players, sizeof(uint32_t)), {NULL}}};
    for (size_t k = 0; k < BOTH_PROFILES; k++)
        w.c.cell[k] = mem_new(game->players, sizeof(size_t));
    return w;
}

static void walk_end(walk *w) {
    mem_free(w->c.profile);
    mem_free(w->c.cell[KEPT]);
    mem_free(w->c.cell[LEFT]);
}

static void find_cells(walk *w, size_t which, uint32_t action) {
    const rtmx_game *game = w->s->aim->game;
    w->c.profile[w->c.player] = action;
    game->kind->locate(w->c.cell[which], game, w->c.profile);
}

bool sampled_each_of(const sampled_game *s, uint32_t player, comparison_visitor visit,
                     void *context) {
    const goal *aim = s->aim;
    walk w = walk_begin(s, player);
    if (aim->nash)
        memcpy(w.c.profile, aim->target, aim->game->players * sizeof *aim->target);
    bool going = true;
    do {
        find_cells(&w, KEPT, aim->target[player]);
        for (uint32_t action = 0; going && action < rtmx_game_actions(aim->game, player); action++)
            if (action != aim->target[player]) {
                find_cells(&w, LEFT, action);
                going = visit(context, &w.c);
            }
    } while (going && !aim->nash && sampled_next_profile(w.c.profile, aim->game, player));
    walk_end(&w);
    return going;
}

bool sampled_each(const sampled_game *s, comparison_visitor visit, void *context) {
    for (uint32_t i = 0; i < (s->pooled ? 1 : s->aim->game->players); i++)
        if (!sampled_each_of(s, i, visit, context))
            return false;
    return true;
}

void sampled_one(const sampled_game *s, const deviation *d, comparison_visitor visit,
                 void *context) {
    walk w = walk_begin(s, d->player);
    deviation_to_profile(w.c.profile, d, s->aim->target, s->aim->game->players);
    find_cells(&w, KEPT, s->aim->target[d->player]);
    find_cells(&w, LEFT, deviation_action(d));
    visit(context, &w.c);
    walk_end(&w);
}
