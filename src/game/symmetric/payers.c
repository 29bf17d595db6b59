/* A player's co-players, in the order of what they pay it. */
#include <string.h>

#include "game/symmetric/forms.h"
#include "model/profile.h"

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

void payers_init(payers *p, const runs *column, uint32_t player, uint32_t players) {
    mpz_init_set_ui(p->denominator, 1);
    for (size_t r = 0; r < column->count; r++)
        number_widen(p->denominator, column->items[r].value);
    mpq_init(p->kept);
    if (runs_find(column, player))
        number_over(mpq_numref(p->kept), runs_find(column, player), p->denominator);
    p->count = players - 1;
    p->sorted = sort_payers(column, player, players, p->denominator);
    const run *items = p->sorted.items;
    p->before = mem_new(p->sorted.count + 1, sizeof *p->before);
    p->paid = mem_rationals(p->sorted.count + 1);
    for (size_t r = 0; r < p->sorted.count; r++) {
        p->before[r + 1] = p->before[r] + items[r].count;
        number_scale(p->paid[r + 1], items[r].value, items[r].count, 1);
        number_add(p->paid[r + 1], p->paid[r]);
    }
    p->even = mpq_equal(items[0].value, items[p->sorted.count - 1].value);
}

void payers_clear(payers *p) {
    mpz_clear(p->denominator);
    mpq_clear(p->kept);
    mem_free(p->before);
    mem_free_rationals(p->paid, p->sorted.count + 1);
    runs_clear(&p->sorted);
}

void payers_add_least(subtotal *sum, const payers *p, uint32_t count, long times) {
    size_t r = 0;
    for (size_t end = p->sorted.count; r + 1 < end;) {
        const size_t middle = r + (end - r) / 2;
        if (p->before[middle] <= count)
            r = middle;
        else
            end = middle;
    }
    subtotal_addmul(sum, operand_of(p->paid[r]), OPERAND_WHOLE(times));
    subtotal_addmul(sum, operand_of(p->sorted.items[r].value),
                    OPERAND_WHOLE(times * (long)(count - p->before[r])));
}

void cheapest_replace(cheapest *best, const subtotal *cost, uint32_t action,
                      const action_group *groups, size_t count) {
    subtotal_reset(&best->cost);
    subtotal_add(&best->cost, subtotal_value(cost));
    best->action = action;
    best->groups = mem_reserve(best->groups, count, sizeof *groups);
    best->count = count;
    memcpy(best->groups, groups, count * sizeof *groups);
}

deviation cheapest_deviation(const cheapest *best, const payers *p, const goal *aim,
                             uint32_t player) {
    uint32_t *profile = mem_new(aim->game->players, sizeof *profile);
    const run *at = p->sorted.items;
    uint32_t used = 0;
    for (const action_group *g = best->groups; g < best->groups + best->count; g++)
        for (uint32_t k = 0; k < g->count; k++) {
            if (used == at->count) {
                at++;
                used = 0;
            }
            profile[at->first + used++] = g->action;
        }
    profile[player] = best->action;
    const deviation d = deviation_of_profile(player, profile, aim->target, aim->game->players);
    mem_free(profile);
    return d;
}
