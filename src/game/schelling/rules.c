#include "game/schelling/schelling.h"

#include <string.h>

#include "base/memory.h"
#include "model/noise.h"
#include "model/profile.h"

typedef struct {
    cells rewards;
    uint64_t denominator; /* common to all rewards, or 0 if none fits */
} schelling;

static void release(void *data) {
    schelling *self = data;
    cells_clear(&self->rewards);
    mem_free(self);
}

void schelling_reward(mpq_t reward, const rtmx_game *game, uint32_t action, size_t co_operators) {
    cells_get(reward, &((const schelling *)game->data)->rewards, 2 * co_operators + action);
}

/* The same multiple of every reward, chosen so that they are usually integers. */
static void scaled_reward(mpq_t reward, const schelling *self, uint32_t action, size_t k) {
    cells_get_scaled(reward, &self->rewards, 2 * k + action, self->denominator);
}

static size_t count_cooperators(const uint32_t *profile, size_t players) {
    size_t count = 0;
    for (size_t j = 0; j < players; j++)
        count += profile[j] == COOPERATE;
    return count;
}

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const size_t all = count_cooperators(profile, game->players);
    for (size_t j = 0; j < game->players; j++)
        if (j && profile[j] == profile[j - 1])
            mpq_set(values[j], values[j - 1]);
        else
            schelling_reward(values[j], game, profile[j], all - (profile[j] == COOPERATE));
}

static orbits symmetry(const rtmx_game *game, const uint32_t *target) {
    return orbits_grouped(game->players, target);
}

/* An entry of a vector, from the cells that apply if the player cooperates and if it defects. */
static void entry(mpq_t change, const goal *aim, const deviation *d, size_t with, size_t without) {
    const schelling *self = aim->game->data;
    const schelling *radii = end_radii(aim->game);
    cells_subtract(change, &self->rewards, with, without);
    if (deviation_action(d) == COOPERATE)
        mpq_neg(change, change);
    end_widen(change, aim->game, radii ? &radii->rewards : NULL, with, without);
}

static void vector(runs *out, const goal *aim, const deviation *d) {
    const uint32_t n = aim->game->players;
    uint32_t *profile = mem_new(n, sizeof *profile);
    deviation_to_profile(profile, d, aim->target, n);
    const size_t k = count_cooperators(profile, n) - (deviation_action(d) == COOPERATE);
    mpq_t change;
    mpq_init(change);
    for (uint32_t first = 0, end = 0; first < n; first = end) {
        end = first + 1;
        while (first != d->player && end < n && end != d->player && profile[end] == profile[first])
            end++;
        if (first == d->player)
            entry(change, aim, d, 2 * k, 2 * k + 1);
        else if (profile[first] == COOPERATE)
            entry(change, aim, d, 2 * k, 2 * k - 2);
        else
            entry(change, aim, d, 2 * k + 3, 2 * k + 1);
        runs_add(out, first, end - first, change);
    }
    mpq_clear(change);
    mem_free(profile);
}

static int compare_shares(const void *a, const void *b) {
    const run *x = a;
    const run *y = b;
    const int order = mpz_cmp(mpq_numref(x->value), mpq_numref(y->value));
    return order ? order : ORDER(x->first, y->first);
}

/* The co-players' shares times a common denominator, zeros too, from the least to the greatest. */
static runs sort_payers(const runs *column, uint32_t player, uint32_t n, const mpz_t common) {
    runs sorted = {0};
    for (uint32_t j = 0, r = 0, end = 0; j < n; j = end) {
        const run *next = r < column->count ? &column->items[r] : NULL;
        const bool paying = next && next->first <= j;
        end = !next ? n : paying ? next->first + next->count : next->first;
        if (j <= player && player < end)
            end = j == player ? j + 1 : player;
        r += paying && end == next->first + next->count;
        if (j == player)
            continue;
        run *added = MEM_PUSH(sorted.items, sorted.initialised);
        *added = (run){.first = j, .count = end - j};
        mpq_init(added->value);
        if (paying)
            number_over(mpq_numref(added->value), next->value, common);
    }
    sorted.count = sorted.initialised;
    mem_sort(sorted.items, sorted.count, sizeof *sorted.items, compare_shares);
    return sorted;
}

/* Walks through sorted payers from one end, adding up their shares. */
typedef struct {
    const run *at;
    ptrdiff_t step;
    uint32_t used;
    mpq_t sum;
} tally;

static uint32_t tally_next(tally *walk) {
    if (walk->used == walk->at->count) {
        walk->at += walk->step;
        walk->used = 0;
    }
    number_add(walk->sum, walk->at->value);
    return walk->at->first + walk->at->count - ++walk->used;
}

static tally tally_from(const runs *sorted, bool greatest) {
    tally walk = {.at = &sorted->items[greatest ? sorted->count - 1 : 0],
                  .step = greatest ? -1 : 1};
    mpq_init(walk.sum);
    return walk;
}

/* The deviation in which so many co-players defect, taken from one end of the sorted payers. */
static deviation with_defectors(const goal *aim, uint32_t player, const runs *sorted, bool greatest,
                                uint32_t defectors) {
    uint32_t *profile = mem_new(aim->game->players, sizeof *profile);
    tally chosen = tally_from(sorted, greatest);
    for (uint32_t k = 0; k < defectors; k++)
        profile[tally_next(&chosen)] = DEFECT;
    profile[player] = 1 - aim->target[player];
    const deviation d = deviation_of_profile(player, profile, aim->target, aim->game->players);
    mpq_clear(chosen.sum);
    mem_free(profile);
    return d;
}

/* Rewards times a common denominator, as one player's choice moves them. At an end, they lie on one
 * side of their means if the player cooperates, and on the other if it defects. */
typedef struct {
    const schelling *means, *radii;
    uint64_t denominator;
    bool high_with; /* they are high if it cooperates */
    mpq_t radius;
} reward_reader;

static reward_reader reader_of(const goal *aim, uint32_t player) {
    reward_reader r = {.means = aim->game->data, .radii = end_radii(aim->game)};
    r.denominator = number_lcm(r.means->denominator, r.radii ? r.radii->denominator : 1);
    r.high_with = (aim->game->end_sign > 0) == (aim->target[player] == COOPERATE);
    mpq_init(r.radius);
    return r;
}

/* A reward if the player cooperates, and if it defects. */
typedef struct {
    mpq_t side[2];
    mpq_srcptr with, without;
} reward_pair;

static void read_pair(reward_pair *pair, reward_reader *r, uint32_t action, size_t k) {
    cells_get_scaled(pair->side[0], &r->means->rewards, 2 * k + action, r->denominator);
    pair->with = pair->without = pair->side[0];
    if (!r->radii)
        return;
    cells_get_scaled(r->radius, &r->radii->rewards, 2 * k + action, r->denominator);
    number_subtract(pair->side[1], pair->side[0], r->radius);
    number_add(pair->side[0], r->radius);
    *(r->high_with ? &pair->without : &pair->with) = pair->side[1];
}

/* With k co-players cooperating, a cost is linear in the sum of the defectors' shares. So the
 * defectors are those who pay the player least, or those who pay it most. */
static deviation least_under(const goal *aim, uint32_t player, const runs *column, const query *q) {
    const uint32_t n = aim->game->players;
    const int sign = aim->target[player] == COOPERATE ? 1 : -1;
    mpz_t common;
    mpz_init_set_ui(common, 1);
    for (size_t r = 0; r < column->count; r++)
        number_widen(common, column->items[r].value);
    runs sorted = sort_payers(column, player, n, common);
    tally walks[2] = {tally_from(&sorted, false), tally_from(&sorted, true)};
    reward_reader reader = reader_of(aim, player);
    reward_pair pairs[4]; /* each action's, for an even and an odd k */
    for (reward_pair *p = pairs; p < pairs + LENGTH(pairs); p++) {
        mpq_inits(p->side[0], p->side[1], NULL);
        p->with = p->without = p->side[0];
    }
    mpq_t cost, kept, total, own, by_c, by_d, trial, term;
    mpq_inits(cost, kept, total, own, by_c, by_d, trial, term, NULL);
    runs_get(term, column, player);
    number_over(mpq_numref(kept), term, common);
    runs_sum(total, &sorted);

    uint32_t best_defectors = 0;
    bool best_end = false;
    read_pair(&pairs[(n - 1) % 2], &reader, COOPERATE, n - 1);
    for (uint32_t defectors = 0; defectors < n; defectors++) {
        const uint32_t k = n - 1 - defectors;
        reward_pair *c = &pairs[k % 2], *c_below = &pairs[1 - k % 2];
        reward_pair *d = c + 2, *d_above = c_below + 2;
        read_pair(d, &reader, DEFECT, k);
        read_pair(c_below, &reader, COOPERATE, k ? k - 1 : 0);
        number_subtract(own, c->with, d->without);
        number_subtract(by_c, c->with, c_below->without);
        number_subtract(by_d, d_above->with, d->without);
        number_subtract(by_d, by_d, by_c);
        const bool end = sign * mpq_sgn(by_d) < 0;
        mpq_set_ui(trial, 0, 1);
        number_addmul(trial, kept, own, term);
        number_addmul(trial, total, by_c, term);
        number_addmul(trial, walks[end].sum, by_d, term);
        const int order = mpq_cmp(trial, cost);
        if (defectors == 0 || sign * ORDER(order, 0) < 0) {
            mpq_swap(cost, trial);
            best_defectors = defectors;
            best_end = end;
        }
        if (k) {
            tally_next(&walks[0]);
            tally_next(&walks[1]);
        }
    }
    number_set_u64(mpq_numref(term), GREATER(reader.denominator, 1));
    mpz_mul(common, common, mpq_numref(term));
    mpz_mul_si(common, common, sign);
    mpq_set_z(term, common);
    mpq_div(cost, cost, term);

    end_bound(term, aim->game, column, q->bound);
    const deviation cheapest = query_admits_order(q, mpq_cmp(cost, term))
                                   ? with_defectors(aim, player, &sorted, best_end, best_defectors)
                                   : (deviation){0};
    mpq_clears(walks[0].sum, walks[1].sum, NULL);
    mpq_clears(cost, kept, total, own, by_c, by_d, trial, term, reader.radius, NULL);
    for (reward_pair *p = pairs; p < pairs + LENGTH(pairs); p++)
        mpq_clears(p->side[0], p->side[1], NULL);
    mpz_clear(common);
    runs_clear(&sorted);
    return cheapest;
}

static deviation least(const goal *aim, uint32_t player, const query *q) {
    runs column = query_column(q, player);
    const deviation cheapest = least_under(aim, player, &column, q);
    runs_clear(&column);
    return cheapest;
}

static size_t least_effort(const rtmx_game *game) {
    return (size_t)game->players * 400;
}

/* Fills a profile from a position on, with the first completion whose number of cooperators is
 * allowed. nearest[k] is 1 more than the greatest allowed number up to k, or 0. */
static bool complete(uint32_t *profile, size_t n, size_t from, size_t cooperators,
                     const uint32_t *nearest) {
    const size_t reach = nearest[cooperators + n - from];
    if (reach <= cooperators)
        return false;
    for (size_t j = from; j < n; j++)
        profile[j] = j - from < reach - 1 - cooperators ? COOPERATE : DEFECT;
    return true;
}

/* Lists the profiles whose number of cooperators is marked. Spoils the marks. */
static void list_marked(profile_list *list, uint32_t *marks, uint32_t n) {
    mpz_t count, ways;
    mpz_inits(count, ways, NULL);
    size_t marked = 0;
    for (uint32_t k = 0; k <= n; k++)
        marked += marks[k];
    const bool countable = marked * n <= 4000000; /* each binomial has up to n bits */
    for (uint32_t k = 0; k <= n; k++) {
        if (marks[k] && countable) {
            mpz_bin_uiui(ways, n, k);
            mpz_add(count, count, ways);
        }
        marks[k] = marks[k] ? k + 1 : k ? marks[k - 1] : 0;
    }
    uint32_t *profile = mem_new(n, sizeof *profile);
    for (bool another = complete(profile, n, 0, 0, marks); another && !list->more;) {
        profile_list_add(list, profile, n);
        size_t before = count_cooperators(profile, n);
        another = false;
        for (size_t j = n; j-- > 0 && !another;)
            if (profile[j] == COOPERATE) {
                profile[j] = DEFECT;
                another = complete(profile, n, j + 1, --before, marks);
            }
    }
    list->known = true;
    list->counted = countable;
    mpz_swap(list->count, count);
    mem_free(profile);
    mpz_clears(count, ways, NULL);
}

static bool optima(task *t, profile_list *list, const rtmx_game *game) {
    const uint32_t n = game->players;
    uint32_t *marks = mem_new(n + 1, sizeof *marks);
    mpq_t best, total, reward, many;
    mpq_inits(best, total, reward, many, NULL);
    uint32_t first_best = 0;
    for (uint32_t k = 0; k <= n; k++) {
        mpq_set_ui(total, 0, 1);
        for (uint32_t action = 0; action < 2; action++) {
            mpq_set_ui(many, action == COOPERATE ? k : n - k, 1);
            if (mpq_sgn(many) == 0)
                continue;
            scaled_reward(reward, game->data, action, k - (action == COOPERATE));
            number_addmul(total, reward, many, reward);
        }
        const int order = k ? mpq_cmp(total, best) : 1;
        marks[k] = order >= 0;
        if (order > 0) {
            mpq_swap(best, total);
            first_best = k;
        }
    }
    memset(marks, 0, first_best * sizeof *marks);
    list_marked(list, marks, n);
    mpq_clears(best, total, reward, many, NULL);
    mem_free(marks);
    return task_tick(t, -1);
}

static bool equilibria(task *t, profile_list *list, const rtmx_game *game) {
    const cells *rewards = &((const schelling *)game->data)->rewards;
    const size_t n = game->players;
    uint32_t *marks = mem_new(n + 1, sizeof *marks);
    for (size_t k = 0; k <= n; k++)
        marks[k] = (k == 0 || cells_compare(rewards, 2 * k - 2, 2 * k - 1) >= 0) &&
                   (k == n || cells_compare(rewards, 2 * k, 2 * k + 1) <= 0);
    list_marked(list, marks, game->players);
    mem_free(marks);
    return task_tick(t, -1);
}

/* One deviation for each number of co-players who defect, with those of one group going first. */
static void add_each_count(deviations *found, const goal *aim, uint32_t player, uint32_t first) {
    const uint32_t n = aim->game->players;
    uint32_t *profile = mem_new(n, sizeof *profile);
    profile[player] = 1 - aim->target[player];
    deviations_add(found, deviation_of_profile(player, profile, aim->target, n));
    for (uint32_t lap = 0; lap < orbits_rows(&aim->symmetry); lap++)
        for (uint32_t j = 0; j < n; j++)
            if (j != player && orbits_row(&aim->symmetry, j) == (first ^ lap)) {
                profile[j] = DEFECT;
                deviations_add(found, deviation_of_profile(player, profile, aim->target, n));
            }
    mem_free(profile);
}

/* For a given number of defectors, the cost is linear in how many of them are in the first group.
 * So it is least when they are as many as can be, or as few. */
static bool candidates(deviations *found, const goal *aim, uint32_t player, size_t most) {
    const uint32_t groups = orbits_rows(&aim->symmetry);
    if ((size_t)groups * aim->game->players > most)
        return false;
    for (uint32_t first = 0; first < groups; first++)
        add_each_count(found, aim, player, first);
    return true;
}

const game_kind SCHELLING_KIND = {.form = &PROFILE_FORM,
                                  .release = release,
                                  .payoffs = payoffs,
                                  .vector = vector,
                                  .symmetry = symmetry,
                                  .least = least,
                                  .candidates = candidates,
                                  .least_effort = least_effort,
                                  .make_ends = noise_make_ends,
                                  .optima = optima,
                                  .equilibria = equilibria,
                                  .search = &SCHELLING_SEARCH,
                                  .words = &SCHELLING_WORDS};

rtmx_game *schelling_new(cells *rewards) {
    schelling *self = mem_new(1, sizeof *self);
    *self = (schelling){*rewards, 1};
    *rewards = (cells){0};
    cells_denominator(&self->denominator, &self->rewards, 0, self->rewards.count);
    return game_new(&SCHELLING_KIND, self, self->rewards.count / 2);
}
