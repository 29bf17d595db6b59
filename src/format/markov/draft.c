#include "format/markov/draft.h"

#include "base/limits.h"
#include "format/cell/snap.h"
#include "format/markov/formats.h"

/* A sum that is this near to 1 was meant to be 1. The second is for floats of 32 bits. */
static const double DOUBLE_ROUNDING = 1e-12, SINGLE_ROUNDING = 5e-7;

/* One that is this near may have been, so the user is told what it means. */
static const double SUSPICIOUS = 0.0101;

enum { SNAP_SAMPLE = 4096, TICK_EVERY = 4096 };

uint32_t name_list_add(name_list *list, const char *name) {
    const uint32_t number = label_number(&list->index, name, LABELS_SAME_TEXT);
    if (number == list->count)
        *MEM_PUSH(list->names, list->count) = mem_string(name);
    return number;
}

static void name_list_clear(name_list *list) {
    label_index_clear(&list->index);
    mem_free_strings(list->names, list->count);
}

size_t draft_line(const markov_draft *d, spot where) {
    return where.at ? source_line(d->s, where.at) : where.line;
}

static void count_in(tally *those, spot where) {
    if (those->count++ == 0)
        those->first = where;
}

bool draft_begin(markov_draft *d, source *s, size_t players, spot where) {
    *d = (markov_draft){.s = s, .snap.exists = s->t->options->given[OPTION_SNAP] != NULL};
    mpq_init(d->snap.value);
    if (players < 2 || players > LIMIT_TABLE_PLAYERS)
        return draft_refuse(d, where, "the game has %zu player%s; give from 2 to the limit of %d",
                            players, text_plural(players), LIMIT_TABLE_PLAYERS);
    d->m = markov_new((uint32_t)players);
    d->actions = mem_new(players, sizeof *d->actions);
    d->rewards = mem_rationals(players);
    return !d->snap.exists || snap_tolerance(s->t, d->snap.value);
}

/* ---- Numbers ---- */

static bool evaluate_unvaried(void *context, task *t, mpq_t value, const expression *e) {
    const parameters *all = context;
    for (size_t k = 0; k < e->count; k++) {
        const expression_step *step = &e->steps[k];
        const parameter *named =
            step->kind == STEP_WORD ? parameters_find(all, e->text + step->at, step->length) : NULL;
        if (named && named->option == OPTION_VARY)
            return task_refuse(
                t,
                "derive can vary rewards, or the discount by that name, but %.40s is "
                "in a probability or the discount; use sweep with --set",
                named->name);
    }
    return expression_evaluate(t, value, e);
}

void draft_hold(markov_draft *d) {
    parameters *all = d->s->t->parameters;
    d->held = *all;
    all->evaluate = evaluate_unvaried;
    all->context = all;
}

void draft_release(markov_draft *d) {
    parameters *all = d->s->t->parameters;
    all->evaluate = d->held.evaluate;
    all->context = d->held.context;
    all->has_plain = d->held.has_plain;
}

void draft_snap(const markov_draft *d, mpq_t value) {
    if (d->snap.exists)
        snap_number(value, d->snap.value);
}

bool draft_discount(markov_draft *d, mpq_t *given, size_t count, spot where) {
    if (d->s->t->options->given[OPTION_DISCOUNT])
        return markov_read_discount(d->s->t, d->m->discount, NULL);
    if (count == 0) {
        count_in(&d->undiscounted, where);
        return true;
    }
    for (size_t k = 0; k < count; k++) {
        draft_snap(d, given[k]);
        if (!mpq_equal(given[k], given[0]))
            return draft_refuse(d, where,
                                "the players' discounts differ, and transfers need one for all; "
                                "make them equal, or add --discount");
    }
    mpq_set(d->m->discount, given[0]);
    return (mpq_sgn(given[0]) >= 0 && mpq_cmp_ui(given[0], 1, 1) <= 0) ||
           draft_refuse(d, where, "the discount is not from 0 to 1; give one such as 0.9");
}

/* ---- States ---- */

uint32_t draft_find_state(markov_draft *d, const char *name, spot where) {
    const uint32_t state = label_find(&d->states.index, name, LABELS_SAME_TEXT);
    if (state != UINT32_MAX)
        return state;
    for (uint32_t k = 0; k < d->states.count; k++)
        if (text_same(name, d->states.names[k]) || text_near(name, d->states.names[k])) {
            draft_refuse(d, where, "there is no state '%.40s'; is it '%.40s'?", name,
                         d->states.names[k]);
            break;
        }
    draft_refuse(d, where,
                 "there is no state '%.40s'; give its plays too, or leave it out if the game ends "
                 "there",
                 name);
    return UINT32_MAX;
}

static void put_cooperation_first(uint32_t *actions, uint32_t count, const name_list *list) {
    uint32_t k = 0;
    while (k < count && game_role(list->names[actions[k]]) != COOPERATE)
        k++;
    for (; k > 0 && k < count; k--) {
        const uint32_t before = actions[k - 1];
        actions[k - 1] = actions[k];
        actions[k] = before;
    }
}

bool draft_state(markov_draft *d, uint32_t *const *menus, const uint32_t *counts, spot where) {
    if (d->states.count > LIMIT_STATES)
        return draft_refuse(d, where, "the game is past the limit of %d states; use a smaller one",
                            LIMIT_STATES);
    menu offered[LIMIT_TABLE_PLAYERS];
    for (uint32_t i = 0; i < d->m->players; i++) {
        put_cooperation_first(menus[i], counts[i], &d->actions[i]);
        offered[i] = (menu){menus[i], counts[i]};
    }
    markov_add_state(d->m, offered);
    return true;
}

/* ---- Plays ---- */

mpq_ptr draft_outcome(markov_draft *d, uint32_t to) {
    if (d->outcome_count == d->outcome_room)
        mpq_init(MEM_PUSH(d->outcomes, d->outcome_room)->chance);
    d->outcomes[d->outcome_count].to = to;
    return d->outcomes[d->outcome_count++].chance;
}

static int compare_outcomes(const void *a, const void *b) {
    return ORDER(((const outcome_draft *)a)->to, ((const outcome_draft *)b)->to);
}

static bool sum_outcomes(markov_draft *d, mpq_t sum, spot where) {
    mem_sort(d->outcomes, d->outcome_count, sizeof *d->outcomes, compare_outcomes);
    size_t kept = 0;
    for (size_t k = 0, last = SIZE_MAX; k < d->outcome_count; k++) {
        outcome_draft *one = &d->outcomes[k];
        if (one->to == last)
            return draft_refuse(d, where, "the state '%.40s' is given two probabilities; give one",
                                d->states.names[last]);
        if (mpq_sgn(one->chance) < 0)
            return draft_refuse(d, where, "the probability of '%.40s' is negative; give 0 or more",
                                d->states.names[one->to]);
        last = one->to;
        draft_snap(d, one->chance);
        number_add(sum, one->chance);
        if (mpq_sgn(one->chance) > 0) {
            d->outcomes[kept].to = one->to;
            mpq_swap(d->outcomes[kept++].chance, one->chance);
        }
    }
    d->outcome_count = kept;
    return true;
}

/* A lone 0.9999999 is a small chance that the game ends, and so is a sum of short decimals. */
static bool is_rounding(const markov_draft *d, double miss) {
    bool long_decimal = false;
    for (size_t k = 0; k < d->outcome_count && d->outcome_count > 1 && !long_decimal; k++)
        long_decimal |= number_decimal_places(d->outcomes[k].chance) >= 7;
    return miss <= (long_decimal ? SINGLE_ROUNDING : DOUBLE_ROUNDING) &&
           -miss <= (long_decimal ? SINGLE_ROUNDING : DOUBLE_ROUNDING);
}

static void judge_sum(markov_draft *d, const mpq_t sum, spot where) {
    mpq_t rest;
    mpq_init(rest);
    number_complement(rest, sum);
    const double miss = number_rough(rest);
    if (is_rounding(d, miss)) {
        count_in(&d->rescaled, where);
        for (size_t k = 0; k < d->outcome_count; k++)
            mpq_div(d->outcomes[k].chance, d->outcomes[k].chance, sum);
    } else if (miss < 0) {
        char *text = number_decimal(sum);
        draft_refuse(d, where, "the probabilities sum to %s; make them sum to 1 at most%s", text,
                     miss > -SUSPICIOUS ? ", or if they were rounded, try --snap 1e-3" : "");
        mem_free(text);
    } else {
        count_in(&d->ending, where);
        if (miss < SUSPICIOUS && d->outcome_count > 1)
            count_in(&d->nearly_whole, where);
    }
    mpq_clear(rest);
}

bool draft_settle(markov_draft *d, spot where) {
    mpq_t sum;
    mpq_init(sum);
    if (sum_outcomes(d, sum, where) && mpq_cmp_ui(sum, 1, 1) != 0)
        judge_sum(d, sum, where);
    mpq_clear(sum);
    return task_ok(d->s->t);
}

bool draft_play(markov_draft *d, spot where) {
    markov *m = d->m;
    if ((m->plays + 1) * m->players > LIMIT_MARKOV_REWARDS ||
        m->step_start[m->plays] + d->outcome_count > LIMIT_TRANSITIONS)
        return draft_refuse(d, where,
                            "the game is past the limit of %d rewards or of %d transitions; use a "
                            "smaller one",
                            LIMIT_MARKOV_REWARDS, LIMIT_TRANSITIONS);
    uint32_t rewards[LIMIT_TABLE_PLAYERS];
    for (uint32_t i = 0; i < m->players; i++) {
        if (d->s->t->options->costs)
            mpq_neg(d->rewards[i], d->rewards[i]);
        rewards[i] = catalogue_add(&m->numbers, d->rewards[i]);
    }
    if (mpq_cmp_ui(m->discount, 1, 1) == 0) {
        d->spots = mem_reserve(d->spots, m->plays + 1, sizeof *d->spots);
        d->spots[m->plays] = where;
    }
    markov_add_play(m, rewards);
    for (size_t k = 0; k < d->outcome_count; k++)
        markov_add_step(
            m, (transition){d->outcomes[k].to, catalogue_add(&m->numbers, d->outcomes[k].chance)});
    d->outcome_count = 0;
    return m->plays % TICK_EVERY || task_tick(d->s->t, (double)m->states / d->states.count);
}

/* ---- The game ---- */

/* A discount may be meant to come later, or to vary, so every other fault is named first. */
static bool check_discount(const markov_draft *d) {
    if (d->undiscounted.count)
        return draft_refuse(d, d->undiscounted.first,
                            "the game has no discount; add --discount, as in --discount 0.9");
    const uint32_t play = d->spots ? markov_find_cycle(d->m) : UINT32_MAX;
    return play == UINT32_MAX ||
           draft_refuse(d, d->spots[play],
                        "the discount is 1, but this play can lead back to its own state; give a "
                        "--discount below 1");
}

static void suggest_snap(const markov_draft *d) {
    cells sample;
    if (!cells_init(d->s->t, &sample, LESSER(d->m->numbers.count, SNAP_SAMPLE)))
        return;
    for (size_t k = 0; k < sample.count; k++)
        cells_set(&sample, k, d->m->numbers.values[k]);
    snap_cells(d->s, &sample);
    cells_clear(&sample);
}

static void account(const markov_draft *d) {
    source *s = d->s;
    const markov *m = d->m;
    source_account(s, "%u players and %u state%s, with %zu profile%s in all", m->players, m->states,
                   text_plural(m->states), m->plays, text_plural(m->plays));
    if (d->ending.count)
        source_account(s, "the game may end after %zu of them, the first on line %zu",
                       d->ending.count, draft_line(d, d->ending.first));
    if (m->step_start[m->plays] == 0 && m->states > 1)
        source_note(s,
                    "no profile leads to any state, so each state is a game that is played once");
    if (d->rescaled.count)
        source_note(s,
                    "the probabilities of %zu profile%s, the first on line %zu, miss 1 only by "
                    "rounding, and are rescaled to sum to 1",
                    d->rescaled.count, text_plural(d->rescaled.count),
                    draft_line(d, d->rescaled.first));
    if (d->nearly_whole.count)
        source_note(s,
                    "the probabilities on line %zu sum to a little less than 1, so the game may "
                    "end there; if they were rounded, try --snap 1e-3",
                    draft_line(d, d->nearly_whole.first));
    if (!d->snap.exists)
        suggest_snap(d);
}

static char **take_names(name_list *list) {
    char **names = list->names;
    list->names = NULL;
    return names;
}

static rtmx_game *make_game(markov_draft *d) {
    rtmx_game *game = markov_finish(d->m);
    game->state_names = take_names(&d->states);
    game->player_names = d->players;
    game_name_distinctly(game->player_names, game->players);
    d->players = NULL;
    for (uint32_t i = 0; i < game->players; i++)
        game->action_names[i] = take_names(&d->actions[i]);
    return game;
}

bool draft_end(markov_draft *d, rtmx_game **game) {
    const size_t players = d->m ? d->m->players : 0;
    if (d->m && task_ok(d->s->t) && check_discount(d)) {
        account(d);
        *game = make_game(d);
    } else {
        markov_free(d->m);
    }
    for (size_t i = 0; i < players; i++)
        name_list_clear(&d->actions[i]);
    for (size_t k = 0; k < d->outcome_room; k++)
        mpq_clear(d->outcomes[k].chance);
    name_list_clear(&d->states);
    mem_free_strings(d->players, players);
    mem_free_rationals(d->rewards, players);
    mem_free(d->actions);
    mem_free(d->outcomes);
    mem_free(d->spots);
    mpq_clear(d->snap.value);
    return task_ok(d->s->t);
}
