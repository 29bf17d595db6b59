/* What the players end up with: a row for each, or one for all who get the same. */
#include "base/memory.h"
#include "report/text/text.h"

enum { SHORT_LIST = 5, FEW_PLAYERS = 4 };

typedef struct {
    const char *title;
    size_t count;
    mpq_t *values[4];
    const char *headings[4];
} amounts;

static bool same_within(const orbits *o, const amounts *a) {
    for (size_t k = 0; k < a->count; k++)
        for (uint32_t i = 0; i < o->players; i++)
            if (!mpq_equal(a->values[k][i], a->values[k][orbits_leader(o, orbits_row(o, i))]))
                return false;
    return true;
}

/* Everyone, or those of many who share a target action, if their amounts are the same. */
static orbits rows_for(const amounts *a, const orbits *alike) {
    const orbits all = orbits_of(ORBITS_GROUPS, alike->players);
    if (same_within(&all, a))
        return all;
    const bool grouped = alike->label && alike->players > FEW_PLAYERS && same_within(alike, a);
    return grouped ? *alike : orbits_of(ORBITS_NONE, alike->players);
}

static uint32_t count_shown(const listing *l, const orbits *rows) {
    const uint32_t whole = words_of(l->game).limits->rewards;
    return orbits_rows(rows) <= whole ? orbits_rows(rows) : SHORT_LIST;
}

/* The columns from `first` up to `end`. */
static grid grid_of(page *p, const listing *l, const amounts *a, const orbits *rows, size_t first,
                    size_t end) {
    grid g = {.p = p, .alignment = "lr", .columns = 1 + 2 * (end - first)};
    const bool each = rows->kind == ORBITS_NONE;
    grid_text(&g, "%s", "");
    for (size_t k = first; k < end; k++) {
        grid_text(&g, "%s", "");
        grid_text(&g, "%s", a->headings[k]);
    }
    for (uint32_t row = 0; row < count_shown(l, rows); row++) {
        if (each)
            grid_player(&g, l, row);
        else
            grid_group(&g, l->game, rows, row);
        for (size_t k = first; k < end; k++)
            grid_both(&g, a->values[k][each ? listing_player(l, row) : orbits_leader(rows, row)]);
    }
    return g;
}

/* Side by side, or in several tables where they do not fit. */
static void say_amounts(page *p, const listing *l, const amounts *a, const orbits *alike) {
    const orbits rows = rows_for(a, alike);
    fprintf(p->out, "\n%s\n", a->title);
    for (size_t first = 0, end = a->count; first < a->count;) {
        grid g = grid_of(p, l, a, &rows, first, end);
        if (grid_width(&g) > PAGE_WIDTH && end > first + 1) {
            grid_clear(&g);
            end = first + (end - first) / 2;
            continue;
        }
        grid_write(&g);
        first = end;
        end = a->count;
    }
    page_more(p, orbits_rows(&rows) - count_shown(l, &rows), JSON_OUTPUT);
}

static void say_fees(page *p, const listing *l, const rtmx_result *result, const orbits *alike) {
    static const char *const titles[] = {
        [FEES_EQUAL] = "Rewards, and fees paid on signing that give all an equal gain",
        [FEES_LEAST] = "Rewards, and the least fees paid on signing that leave nobody worse off",
        [FEES_SHAPLEY] = "Rewards, and fees paid on signing that give each its Shapley value"};
    mpq_t *const *amount = result->said.amount;
    mpq_t *status_quo = game_rewards(l->game, result->said.status_quo);
    const amounts fees = {
        titles[result->question.fees],
        4,
        {status_quo, amount[RTMX_REWARD], amount[RTMX_FEE], amount[RTMX_FINAL_REWARD]},
        {"status quo", "transferred", "fee", "final"}};
    say_amounts(p, l, &fees, alike);
    mem_free_rationals(status_quo, l->game->players);
}

void say_rewards(page *p, const listing *l, const rtmx_result *result, const orbits *alike) {
    mpq_t *const *amount = result->said.amount;
    mpq_t *before =
        words_of(l->game).say_outcome ? NULL : game_rewards(l->game, result->question.target);
    const amounts rewards = {
        "Rewards at the target", 2, {before, amount[RTMX_REWARD]}, {"before", "after"}};
    const amounts excess = {"Excess: the share of each reward that nobody needs",
                            amount[RTMX_LAWYER] ? 2 : 1,
                            {amount[RTMX_EXCESS], amount[RTMX_LAWYER]},
                            {"excess", "lawyer pays"}};
    if (amount[RTMX_FEE])
        say_fees(p, l, result, alike);
    else if (before)
        say_amounts(p, l, &rewards, alike);
    else
        words_of(l->game).say_outcome(p, l, result);
    if (amount[RTMX_EXCESS])
        say_amounts(p, l, &excess, alike);
    mem_free_rationals(before, l->game->players);
}
