/* Reads a question from the options. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/result.h"
#include "number/number.h"

static bool read_lawyer(task *t, problem *q, const char *text) {
    const size_t n = q->game->players;
    const bool equal = text_same(text, "equal");
    size_t count = 0;
    char **words = text_split(&count, equal ? "1" : text, ":");
    q->lawyer = mem_rationals(n);
    if (count != n && !equal)
        task_refuse(
            t, "--lawyer gives %zu weights for %zu players; give one each, as in 2:1, or 'equal'",
            count, n);
    for (size_t i = 0; i < n && task_ok(t); i++)
        if (number_of_text(t, q->lawyer[i], OPTION_LAWYER, words[equal ? 0 : i]) &&
            mpq_sgn(q->lawyer[i]) <= 0)
            task_refuse(t, "--lawyer: weight %zu is not above 0; give positive weights", i + 1);
    mem_free_strings(words, count);
    return task_ok(t);
}

/* Bounds that were not asked for agree to three places more than are shown. */
static bool read_within(task *t, problem *q) {
    const char *text = t->options->given[OPTION_WITHIN];
    const bool is_text = t->options->format == FORMAT_NONE || t->options->format == FORMAT_TEXT;
    const bool huge = t->shows_only_decimals || (options_serve_one_format(t->options) && is_text);
    q->within.exists = text && !options_serve_one_format(t->options);
    q->may_bound = q->pick != PICK_VERTEX || t->options->arith == ARITH_MPFR ? BOUND_NEVER
                   : q->within.exists                                        ? BOUND_IF_LONG
                   : huge && t->options->arith == ARITH_AUTO                 ? BOUND_IF_HUGE
                                                                             : BOUND_PAST_LIMIT;
    number_power_of_ten(q->within.value, -3 - (int64_t)GREATER(t->options->digits, 6));
    return !q->within.exists ||
           (number_of_option(t, q->within.value, OPTION_WITHIN) &&
            (mpq_sgn(q->within.value) > 0 ||
             task_refuse(t,
                         "--within is how far apart the bounds on g* may be; give a number above "
                         "0, such as 1e-12, or leave it out for the exact value")));
}

static bool may_be_robust(task *t, const rtmx_game *game) {
    if (game->states)
        return task_forbid(t, BIT(OPTION_ROBUST), "in a Markov game, whose rewards are exact");
    if (game->noise && game->noise->obstacle)
        return task_refuse(t, "--robust needs a range, and there is none: %s",
                           game->noise->obstacle);
    return game_has_box(game) ||
           task_refuse(
               t, "--robust needs uncertain payoffs, and this game's are exact; add --tolerance, "
                  "or give a log with repeats, or cells such as 7 +- 0.5");
}

/* The matrix is then to meet the least that each deviation can cost. */
static void share_values(problem *q) {
    q->aim.ahead = q->own.ahead;
    q->aim.lean = goal_error(&q->own) ? -1 : 0;
}

static bool follow(task *t, problem *q, bool optimal) {
    enum { LONG_DIGITS = 500, HUGE_DIGITS = 2000 }; /* of one value */
    const game_dynamics *dynamics = q->game->kind->dynamics;
    if (dynamics && q->own.nash && q->may_bound >= BOUND_IF_HUGE)
        q->own.ahead =
            dynamics->follow_nearly(t, q->target, q->game, optimal, q->within.value,
                                    q->may_bound == BOUND_IF_LONG ? LONG_DIGITS : HUGE_DIGITS);
    if (!q->own.ahead && task_ok(t))
        goal_follow(t, &q->own, q->target, optimal);
    share_values(q);
    return task_ok(t);
}

bool problem_follow(task *t, problem *q) {
    goal_forget(&q->own);
    q->may_bound = BOUND_NEVER;
    return follow(t, q, false);
}

bool problem_adopt(task *t, problem *q, mpq_t *values) {
    q->own.ahead = q->game->kind->dynamics->adopt(t, q->target, q->game, values);
    share_values(q);
    return q->own.ahead != NULL;
}

static bool read_signing(task *t, problem *q) {
    const uint64_t both = BIT(OPTION_FEES) | BIT(OPTION_STATUS_QUO);
    if (q->game->states)
        return task_forbid(t, both, "in a Markov game, whose worth differs from state to state");
    if (q->excess && q->fees != FEES_NONE)
        return task_refuse(t, "--fees shares out the whole gain over the status quo, and --excess "
                              "or --lawyer sets part of it aside; use one or the other");
    if (!t->options->status_quo)
        return true;
    q->status_quo = mem_new(q->game->players, sizeof *q->status_quo);
    return game_parse_profile(t, q->status_quo, q->game, OPTION_STATUS_QUO);
}

/* The most that any deviation gains its player with no transfers, or 0. */
static void find_greatest_temptation(task *t, mpq_t gain, const goal *aim) {
    mpq_set_ui(gain, 1, 1);
    matrix *untouched = matrix_exchange(aim->game->players, gain);
    deviation worst = {0};
    mpq_set_ui(gain, 0, 1);
    game_cheapest(t, &worst, gain, aim, untouched);
    mpq_neg(gain, gain);
    deviation_clear(&worst);
    matrix_free(untouched);
}

static void scale_margin(task *t, problem *q) {
    mpq_t temptation;
    mpq_init(temptation);
    find_greatest_temptation(t, temptation, &q->own);
    if (task_ok(t) && mpq_sgn(temptation) == 0 && mpq_sgn(q->margin) != 0)
        task_note(t, "no deviation gains its player anything, so a margin in percent is 0; give "
                     "--margin as a number to make the target strict");
    mpq_mul(q->margin, q->margin, temptation);
    mpq_clear(temptation);
}

/* Where a kind has no list of optima, its usual target is all C, or what `follow` finds. */
static bool find_optimum(task *t, problem *q, bool by_name) {
    const rtmx_game *game = q->game;
    if (q->best.shown)
        memcpy(q->target, q->best.profiles, game->players * sizeof *q->target);
    return !by_name || !game->kind->some_optimum || game->kind->some_optimum(q->target, game) ||
           task_refuse(t, "--target optimum: the players' best actions depend on each other here, "
                          "and no quick method finds the optimum; give the target as a profile, "
                          "such as C*60,D*40");
}

static bool read_question(task *t, problem *q, const rtmx_game *game, const uint32_t *target,
                          bool valued) {
    const rtmx_options *options = t->options;
    const bool room = task_afford(t, game_working_bytes(game));
    const bool by_name = !target && options->target && text_same(options->target, "optimum");
    const bool optimal = by_name || (!target && !options->target);
    bool in_percent = false;
    *q = (problem){.game = game,
                   .target = room ? mem_new(game_target_size(game), sizeof *q->target) : NULL,
                   .excess = options->excess || options->lawyer,
                   .pick = options->pick,
                   .fees = options->fees,
                   .target_is_optimum = optimal,
                   .robust = options->robust};
    mpq_inits(q->margin, q->within.value, NULL);
    profile_list_init(&q->best, 1);
    if (!room || !number_or_percent(t, q->margin, &in_percent, OPTION_MARGIN) ||
        !read_within(t, q) || (q->robust && !may_be_robust(t, game)) ||
        (game->states &&
         !task_forbid(t, BIT(OPTION_LAWYER),
                      "in a Markov game, whose excess differs from state to state")) ||
        (options->lawyer && !read_lawyer(t, q, options->lawyer)) || !read_signing(t, q) ||
        (!target && !optimal && !game_parse_profile(t, q->target, game, OPTION_TARGET)))
        return false;
    if (!target && !task_forbid(t, BIT(OPTION_POLICY), "for a game without states"))
        return false;
    const task_phase before = task_enter(t, PHASE_SURVEY);
    if ((!game->kind->optima || game->kind->optima(t, &q->best, game)) && optimal)
        find_optimum(t, q, by_name);
    if (target)
        memcpy(q->target, target, game_target_size(game) * sizeof *q->target);
    q->own = goal_of(game, q->target, options->equilibrium == CONCEPT_NASH);
    q->aim = q->robust ? goal_of(game->noise->end[RTMX_WORST], q->target, q->own.nash) : q->own;
    if (task_ok(t) && (!game->kind->admits || game->kind->admits(t, &q->aim)) && valued &&
        follow(t, q, optimal) && in_percent)
        scale_margin(t, q);
    task_enter(t, before);
    return task_ok(t);
}

bool problem_read(task *t, problem *q, const rtmx_game *game, const uint32_t *target) {
    return read_question(t, q, game, target, true);
}

bool problem_read_unvalued(task *t, problem *q, const rtmx_game *game, const uint32_t *target) {
    return read_question(t, q, game, target, !game->states);
}

void problem_clear(problem *q) {
    goal_forget(&q->own);
    mem_free(q->target);
    mem_free(q->status_quo);
    mpq_clears(q->margin, q->within.value, NULL);
    mem_free_rationals(q->lawyer, q->game->players);
    profile_list_clear(&q->best);
}
