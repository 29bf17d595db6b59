/* The optima, the equilibria and the dominant actions of a symmetric game, in either form. */
#include "base/limits.h"
#include "game/symmetric/forms.h"

/* Counting stops after about so many operations on bits, since a count has up to n for each action.
 */
enum { MOST_COUNTING = 4000000 };

void symmetric_welfare(subtotal *sum, const symmetric *self, const uint32_t *counts, mpq_t spare) {
    subtotal_reset(sum);
    for (uint32_t a = 0; a < self->actions; a++)
        if (counts[a])
            self->form->add_reward(sum, self, a, counts, counts[a], spare);
}

/* ---- From counts to profiles ---- */

typedef struct {
    const symmetric *self;
    profile_list *list;
    uint32_t *profile;
    size_t listed; /* counts of this series */
    size_t effort;
    mpz_t count;
    subtotal a, b;
    mpq_t spare;
} collector;

/* A list of one is not worth a long count. The list may be NULL. */
static collector collector_of(const rtmx_game *game, profile_list *list) {
    collector c = {.self = game->data,
                   .list = list,
                   .profile = list ? mem_new(game->players, sizeof *c.profile) : NULL,
                   .effort = list && list->limit > 1 ? 0 : MOST_COUNTING - MOST_COUNTING / 1000};
    mpz_init(c.count);
    mpq_init(c.spare);
    return c;
}

static void collector_end(collector *c, bool known) {
    if (c->list) {
        c->list->known = known;
        c->list->counted = c->effort <= MOST_COUNTING || !c->list->more;
    }
    if (c->list && c->list->more)
        mpz_swap(c->list->count, c->count);
    mem_free(c->profile);
    mpz_clear(c->count);
    subtotal_clear(&c->a);
    subtotal_clear(&c->b);
    mpq_clear(c->spare);
}

static void swap_actions(uint32_t *profile, size_t i, size_t j) {
    const uint32_t moved = profile[i];
    profile[i] = profile[j];
    profile[j] = moved;
}

/* The next in dictionary order that has the same counts. False after the last. */
static bool next_arrangement(uint32_t *profile, size_t n) {
    size_t tail = n - 1;
    while (tail > 0 && profile[tail - 1] >= profile[tail])
        tail--;
    if (tail == 0)
        return false;
    size_t greater = n - 1;
    while (profile[greater] <= profile[tail - 1])
        greater--;
    swap_actions(profile, tail - 1, greater);
    for (size_t last = n - 1; tail < last; tail++, last--)
        swap_actions(profile, tail, last);
    return true;
}

static void list_arrangements(collector *c, const uint32_t *counts) {
    size_t n = 0;
    for (uint32_t a = 0; a < c->self->actions; a++)
        for (uint32_t k = 0; k < counts[a]; k++)
            c->profile[n++] = a;
    size_t added = 0;
    do
        profile_list_add(c->list, c->profile, n);
    while (++added <= c->list->limit && next_arrangement(c->profile, n));
}

static void count_arrangements(collector *c, const uint32_t *counts) {
    mpz_t ways, factor;
    mpz_init_set_ui(ways, 1);
    mpz_init(factor);
    for (uint32_t a = 0, placed = 0; a < c->self->actions; a++)
        if (counts[a]) {
            placed += counts[a];
            mpz_bin_uiui(factor, placed, counts[a]);
            mpz_mul(ways, ways, factor);
        }
    mpz_add(c->count, c->count, ways);
    mpz_clears(ways, factor, NULL);
}

/* Only the first few counts of a series can have one of the first few profiles. */
static visit_wish collect(void *context, uint32_t *counts, bool first) {
    collector *c = context;
    c->listed = first ? 0 : c->listed;
    if (c->listed++ <= c->list->limit)
        list_arrangements(c, counts);
    c->effort += c->self->players + c->self->actions;
    if (c->effort <= MOST_COUNTING)
        count_arrangements(c, counts);
    return c->effort > MOST_COUNTING && c->listed > c->list->limit ? VISIT_NEXT_SERIES : VISIT_NEXT;
}

/* ---- Optima ---- */

/* The first action that gives the list's welfare when all take it, or the number of actions. */
static uint32_t find_alike_optimum(collector *c) {
    const symmetric *self = c->self;
    uint32_t *counts = counts_of_profile(c->list->profiles, self->players, self->actions);
    symmetric_welfare(&c->a, self, counts, c->spare);
    memset(counts, 0, self->actions * sizeof *counts);
    uint32_t action = 0;
    for (; action < self->actions; counts[action++] = 0) {
        counts[action] = self->players;
        symmetric_welfare(&c->b, self, counts, c->spare);
        if (operand_compare(subtotal_value(&c->a), subtotal_value(&c->b)) == 0)
            break;
    }
    mem_free(counts);
    return action;
}

static void put_alike_first(collector *c) {
    const size_t n = c->self->players;
    const size_t bytes = n * sizeof *c->profile;
    const uint32_t action = find_alike_optimum(c);
    if (action == c->self->actions)
        return;
    for (size_t j = 0; j < n; j++)
        c->profile[j] = action;
    uint32_t *profiles = c->list->profiles;
    size_t moved = 0;
    while (moved + 1 < c->list->shown && memcmp(profiles + moved * n, c->profile, bytes) != 0)
        moved++;
    memmove(profiles + n, profiles, moved * bytes);
    memcpy(profiles, c->profile, bytes);
}

bool symmetric_optima(task *t, profile_list *list, const rtmx_game *game) {
    collector c = collector_of(game, list);
    c.self->form->each_optimum(t, c.self, (count_visitor){collect, &c});
    if (task_ok(t) && c.self->prefers_alike && list->shown)
        put_alike_first(&c);
    collector_end(&c, true);
    return task_tick(t, -1);
}

/* ---- Best responses. The counts here are the co-players'. ---- */

static void find_reward(subtotal *reward, collector *c, uint32_t action, uint32_t *others) {
    subtotal_reset(reward);
    others[action]++;
    c->self->form->add_reward(reward, c->self, action, others, 1, c->spare);
    others[action]--;
}

static bool is_best_response(collector *c, uint32_t action, uint32_t *others) {
    find_reward(&c->a, c, action, others);
    for (uint32_t other = 0; other < c->self->actions; other++) {
        if (other == action)
            continue;
        find_reward(&c->b, c, other, others);
        if (operand_compare(subtotal_value(&c->b), subtotal_value(&c->a)) > 0)
            return false;
    }
    return true;
}

/* The greatest actions are tried first, since in most games they are the least stable. */
static bool is_equilibrium(collector *c, uint32_t *counts) {
    bool is = true;
    for (uint32_t a = c->self->actions; is && a-- > 0;)
        if (counts[a]) {
            counts[a]--;
            is = is_best_response(c, a, counts);
            counts[a]++;
        }
    return is;
}

static visit_wish collect_equilibrium(void *context, uint32_t *counts, bool first) {
    collector *c = context;
    c->listed = first ? 0 : c->listed;
    return is_equilibrium(c, counts) ? collect(c, counts, false) : VISIT_NEXT;
}

bool symmetric_equilibria(task *t, profile_list *list, const rtmx_game *game) {
    collector c = collector_of(game, list);
    collector_end(&c, c.self->form->each_possible_equilibrium(
                          t, c.self, (count_visitor){collect_equilibrium, &c}));
    return task_tick(t, -1);
}

typedef struct {
    collector c;
    uint32_t *counts; /* NULL until there is an equilibrium */
    subtotal welfare, least;
    size_t left; /* how many more counts may be examined */
} worst_so_far;

/* Whether the first profile that has these counts comes before the first that has the others. */
static bool comes_first(const uint32_t *counts, const uint32_t *others, uint32_t actions) {
    uint32_t a = 0;
    while (a + 1 < actions && counts[a] == others[a])
        a++;
    return counts[a] > others[a];
}

static visit_wish keep_worst(void *context, uint32_t *counts, bool first) {
    (void)first;
    worst_so_far *w = context;
    const symmetric *self = w->c.self;
    symmetric_welfare(&w->welfare, self, counts, w->c.spare);
    const int32_t order =
        w->counts ? operand_compare(subtotal_value(&w->welfare), subtotal_value(&w->least)) : -1;
    if ((order < 0 || (order == 0 && comes_first(counts, w->counts, self->actions))) &&
        is_equilibrium(&w->c, counts)) {
        mem_free(w->counts);
        w->counts = mem_copy(counts, self->actions, sizeof *counts);
        subtotal_reset(&w->least);
        subtotal_add(&w->least, subtotal_value(&w->welfare));
    }
    return --w->left ? VISIT_NEXT : VISIT_NO_MORE;
}

/* Counts that are not held could be far too many, so only some are examined. */
bool symmetric_worst_equilibrium(task *t, profile_list *list, const rtmx_game *game) {
    const symmetric *self = game->data;
    worst_so_far w = {.c = collector_of(game, list),
                      .left = self->rewards.count + LIMIT_EQUILIBRIUM_WORK / self->actions};
    const bool known =
        self->form->each_possible_equilibrium(t, self, (count_visitor){keep_worst, &w}) && w.left;
    if (known && w.counts)
        list_arrangements(&w.c, w.counts);
    collector_end(&w.c, known);
    mem_free(w.counts);
    subtotal_clear(&w.welfare);
    subtotal_clear(&w.least);
    return task_tick(t, -1);
}

typedef struct {
    collector c;
    bool *dominant;
} dominance;

static visit_wish strike_out(void *context, uint32_t *others, bool first) {
    (void)first;
    dominance *d = context;
    bool any = false;
    for (uint32_t a = 0; a < d->c.self->actions; a++) {
        d->dominant[a] = d->dominant[a] && is_best_response(&d->c, a, others);
        any |= d->dominant[a];
    }
    return any ? VISIT_NEXT : VISIT_NO_MORE;
}

void symmetric_dominant(bool *dominant, const rtmx_game *game, uint32_t player) {
    (void)player;
    dominance d = {collector_of(game, NULL), dominant};
    for (uint32_t a = 0; a < d.c.self->actions; a++)
        dominant[a] = true;
    d.c.self->form->each_opposition(d.c.self, (count_visitor){strike_out, &d});
    collector_end(&d.c, true);
}
