/* A symmetric game from its rule. It is held by totals if it can be, and otherwise by counts. */
#include "base/index.h"
#include "base/limits.h"
#include "game/symmetric/totals.h"

enum { TICK_REWARDS = 4096, FREE_BYTES = 256 };

typedef struct {
    task *t;
    symmetric_rule *rule;
    symmetric made;
    cells rewards;
    size_t stored, swelling;
    mpq_t value, base, slope;
} builder;

static bool begin_rewards(builder *b, size_t count) {
    return task_afford(b->t, mem_bytes(count, CELL_BYTES)) && cells_init(b->t, &b->rewards, count);
}

/* The numbers that fit no cell are in an array that may double before the next tick. */
static bool may_go_on(const builder *b) {
    return task_tick(b->t, (double)b->stored / (double)b->rewards.count) &&
           (!b->rewards.bigs ||
            task_afford(b->t, 2 * b->rewards.bigs * sizeof(mpq_t) +
                                  (size_t)TICK_REWARDS * (FREE_BYTES + RATIONAL_BYTES)));
}

static bool store(builder *b, size_t cell, const mpq_t value) {
    if (b->stored++ % TICK_REWARDS == 0 && !may_go_on(b))
        return false;
    if (number_bytes(value) > FREE_BYTES) {
        b->swelling += number_bytes(value);
        if (b->swelling > LIMIT_SWELLING)
            return task_refuse(b->t,
                               "long rewards are past their limit of %d MB; use fewer players",
                               LIMIT_SWELLING >> 20);
        if (!task_afford(b->t, 4 * b->swelling))
            return false;
    }
    cells_set(&b->rewards, cell, value);
    return true;
}

/* ---- By counts ---- */

static profile_summary summary_of(const symmetric_rule *rule, const uint32_t *counts) {
    profile_summary all = {0};
    bool any = false;
    for (uint32_t a = 0; a < rule->actions; a++) {
        if (!counts[a])
            continue;
        all.total += counts[a] * rule->units[a];
        if (rule->uses_least && (!any || rule->units[a] < rule->units[all.least]))
            all.least = a;
        if (rule->uses_most && (!any || rule->units[a] > rule->units[all.most]))
            all.most = a;
        any = true;
    }
    return all;
}

static bool fill_row(builder *b, size_t first_cell, uint32_t *counts) {
    symmetric_rule *rule = b->rule;
    for (uint32_t a = 0; a < rule->actions && task_ok(b->t); a++) {
        counts[a]++;
        if (rule->reward(rule->context, b->value, a, summary_of(rule, counts)))
            store(b, first_cell + a, b->value);
        else
            rule->failed = mem_copy(counts, rule->actions, sizeof *counts);
        counts[a]--;
    }
    return task_ok(b->t);
}

/* Co-players with the same summary give the same row, so the rule is asked only for the first. With
 * two actions no summary comes twice. */
static bool fill_by_counts(builder *b) {
    const symmetric_rule *rule = b->rule;
    b->made.form = &BY_COUNTS;
    b->made.layout = counts_layout(rule->players, rule->actions);
    const count_layout *l = &b->made.layout;
    if (!begin_rewards(b, l->rows * l->actions))
        return false;
    key_index summaries = {0};
    size_t *first_cells = NULL;
    uint32_t *others = counts_first(rule->players - 1, rule->actions);
    size_t position = 0;
    do {
        const size_t row = counts_cell_at(l, position++, 0);
        const profile_summary key = summary_of(rule, others);
        size_t known = summaries.count;
        const size_t number = l->actions > 2 ? index_add(&summaries, &key, sizeof key) : known;
        if (number == known || !first_cells) {
            if (l->actions > 2)
                *MEM_PUSH(first_cells, known) = row;
            fill_row(b, row, others);
            continue;
        }
        for (uint32_t a = 0; a < l->actions; a++)
            cells_copy(&b->rewards, row + a, &b->rewards, first_cells[number] + a);
    } while (task_ok(b->t) && counts_next(others, rule->actions));
    mem_free(others);
    mem_free(first_cells);
    index_clear(&summaries);
    return task_ok(b->t);
}

/* ---- By totals ---- */

static bool ask(builder *b, mpq_t reward, uint32_t action, tally s) {
    symmetric_rule *rule = b->rule;
    const int64_t step = rule->units[1] - rule->units[0];
    const profile_summary all = {rule->players * rule->units[0] + (int64_t)s.total * step, s.least,
                                 s.most};
    return rule->reward(rule->context, reward, action, all);
}

static bool find_line(builder *b, tally s) {
    if (ask(b, b->base, 0, s) && ask(b, b->slope, 1, s)) {
        number_difference(b->slope, b->slope, b->base);
        return true;
    }
    b->rule->failed = mem_new(b->rule->actions, sizeof *b->rule->failed);
    tally_add_spread(b->rule->failed, s, b->rule->players, 1);
    return false;
}

static tally tally_of_alike(const symmetric *made, uint32_t action) {
    return (tally){(size_t)made->players * action, made->uses_least ? action : 0,
                   made->uses_most ? action : made->actions - 1};
}

/* Each action is first tried where all take it, so that a failure names a profile that has it. */
static bool find_own(builder *b, mpq_t *own) {
    for (uint32_t a = 0; a < b->made.actions; a++)
        if (!ask(b, own[a], a, tally_of_alike(&b->made, a))) {
            b->rule->failed = mem_new(b->made.actions, sizeof *b->rule->failed);
            b->rule->failed[a] = b->made.players;
            return false;
        }
    for (uint32_t a = 0; a < b->made.actions && find_line(b, tally_of_alike(&b->made, a)); a++) {
        number_scale(b->slope, b->slope, a, 1);
        mpq_sub(own[a], own[a], b->base);
        mpq_sub(own[a], own[a], b->slope);
    }
    return task_ok(b->t);
}

static bool is_concave(builder *b, mpq_t *own) {
    for (uint32_t a = 2; a < b->made.actions; a++) {
        mpq_sub(b->base, own[a - 1], own[a - 2]);
        mpq_sub(b->value, own[a], own[a - 1]);
        if (mpq_cmp(b->value, b->base) > 0)
            return false;
    }
    return true;
}

static bool rises_evenly(const symmetric_rule *rule) {
    for (uint32_t a = 1; a < rule->actions; a++)
        if (rule->units[a] <= rule->units[a - 1] ||
            rule->units[a] - rule->units[a - 1] != rule->units[1] - rule->units[0])
            return false;
    return true;
}

static bool fits_by_totals(const symmetric_rule *rule) {
    const double actions = rule->actions;
    const double tallies = (rule->players * (actions - 1) + 1) * (rule->uses_least ? actions : 1) *
                           (rule->uses_most ? actions : 1);
    return tallies * actions <= LIMIT_SYMMETRIC_DEVIATIONS;
}

static bool fill_by_totals(builder *b, mpq_t *own) {
    symmetric *made = &b->made;
    made->form = &BY_TOTALS;
    if (!begin_rewards(b, tally_cell(made, tally_of_alike(made, made->actions - 1)) + 2))
        return false;
    for (uint32_t a = 0; a < made->actions && store(b, a, own[a]);)
        a++;
    tally s = tally_first(made);
    while (task_ok(b->t) && find_line(b, s) && store(b, tally_cell(made, s), b->base) &&
           store(b, tally_cell(made, s) + 1, b->slope) && tally_next(&s, made, made->players))
        continue;
    return task_ok(b->t);
}

/* ---- Either ---- */

static bool refuse_size(const builder *b, bool linear) {
    return task_refuse(b->t,
                       "%u players with %u choices have more deviations than the limit of %d; use "
                       "fewer of either%s",
                       b->rule->players, b->rule->actions, LIMIT_SYMMETRIC_DEVIATIONS,
                       linear
                           ? ""
                           : ". A rule has far fewer if its choices rise in even steps, and it is "
                             "linear in x apart from a concave term in x alone");
}

static bool fill(builder *b) {
    const symmetric_rule *rule = b->rule;
    mpq_t *own = mem_rationals(rule->actions);
    const bool linear =
        rule->is_linear && rises_evenly(rule) && find_own(b, own) && is_concave(b, own);
    task silent = *b->t;
    if (linear && fits_by_totals(rule))
        fill_by_totals(b, own);
    else if (task_ok(b->t) && symmetric_fits(&silent, rule->players, rule->actions))
        fill_by_counts(b);
    else
        refuse_size(b, linear);
    mem_free_rationals(own, rule->actions);
    return task_ok(b->t);
}

bool symmetric_of_rule(task *t, rtmx_game **game, symmetric_rule *rule) {
    builder b = {.t = t,
                 .rule = rule,
                 .made = {.players = rule->players,
                          .actions = rule->actions,
                          .uses_least = rule->uses_least,
                          .uses_most = rule->uses_most}};
    mpq_inits(b.value, b.base, b.slope, NULL);
    if (fill(&b)) {
        *game = symmetric_finish(b.made, &b.rewards);
    } else {
        cells_clear(&b.rewards);
        counts_layout_clear(&b.made.layout);
    }
    mpq_clears(b.value, b.base, b.slope, NULL);
    return task_ok(t);
}
