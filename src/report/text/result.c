/* A result, for a person at a terminal. */
#include <string.h>

#include "analysis/facts.h"
#include "base/memory.h"
#include "report/text/bottleneck.h"
#include "report/text/text.h"

static void say_standing(const page *p, const listing *l, const rtmx_result *result) {
    static const char *const dilemmas[] = {"not defined, since not every player has two actions",
                                           "none; rtmx classify says why", "partial", "strict"};
    static const char *const standings[] = {
        "", ", the only welfare optimum",
        ", one of several welfare optima; --target chooses another",
        ", which is not a welfare optimum"};
    char *target = words_listed_profile(l, result->question.target);
    page_say(p, "Dilemma", "%s", dilemmas[result->said.dilemma]);
    page_say(p, "Target", "%s%s", target, standings[result->said.optimum]);
    mem_free(target);
}

static void say_question(page *p, const listing *l, const rtmx_result *result) {
    const problem *q = &result->question;
    char *margin = page_exact(p, q->margin);
    say_game(p, q->game);
    say_parameters(p, q->game);
    if (words_of(q->game).say_standing)
        words_of(q->game).say_standing(p, result);
    else
        say_standing(p, l, result);
    say_target_in_full(p, q->game, q->target);
    if (q->own.nash || mpq_sgn(q->margin) != 0)
        page_say(p, "Concept", "the target is to be %s%s%s", words_concept(&q->own),
                 mpq_sgn(q->margin) ? ", by a margin of " : "", mpq_sgn(q->margin) ? margin : "");
    if (q->robust)
        page_say(p, "Levels", "for the worst case, so that they hold for every game in the box");
    else if (result->ends[RTMX_WORST])
        page_say(p, "Levels", "for the estimate, as if it were exact");
    mem_free(margin);
}

static void say_level(page *p, const char *label, const optional *level, const char *meaning,
                      const char *absence) {
    char *text = level->exists ? page_both(p, level->value) : NULL;
    if (text)
        page_say(p, label, "%s, %s", text, meaning);
    else if (absence)
        page_say(p, label, "none: %s", absence);
    mem_free(text);
}

static void say_finite_kappa(page *p, const rtmx_game *game, const mpq_t kappa) {
    const game_words words = words_of(game);
    char *value = page_exact(p, kappa);
    if (words.kappa_meaning) {
        const bool rounded = strpbrk(value, ".e") != NULL;
        char *meaning = words.kappa_meaning(game, rounded ? "kappa" : value);
        page_say(p, "kappa", "%s, so %s", value, meaning);
        mem_free(meaning);
    } else {
        page_say(p, "kappa", "%s", value);
    }
    mem_free(value);
}

static void say_kappa(page *p, const rtmx_result *result) {
    mpq_t alpha, beta;
    mpq_inits(alpha, beta, NULL);
    const optional *kappa = &result->said.level[RTMX_KAPPA];
    if (kappa->exists) {
        say_finite_kappa(p, result->question.game, kappa->value);
    } else if (result->shares && !(result->unsaid & BIT(RTMX_KAPPA)) &&
               facts_kappa_applies(alpha, beta, &result->question)) {
        page_say(p, "kappa", "infinite, since a player who earns something affects nobody");
    }
    mpq_clears(alpha, beta, NULL);
}

static void say_levels(page *p, const rtmx_result *result) {
    const optional *level = result->said.level;
    if (result->s_bounds->exists) {
        char *bounds = words_bounds(result->s_bounds);
        page_say(p, "s*", "%s, the most that all can keep by equal exchange", bounds);
        mem_free(bounds);
    } else {
        say_level(p, "s*", &level[RTMX_S_STAR], "the most that all can keep by equal exchange",
                  "no equal exchange will do");
    }
    say_level(p, "Selfishness", &level[RTMX_SELFISHNESS_LEVEL], "the level of Apt and Schaefer",
              NULL);
    p->approximate = result->status == RTMX_APPROXIMATE;
    if (result->status == RTMX_BOUNDED) {
        char *bounds = words_bounds(result->bounds);
        page_say(p, "g*",
                 "%s: all keep the first under these transfers, and no transfers let them keep "
                 "more than the second",
                 bounds);
        if (result->question.may_bound != BOUND_IF_LONG)
            page_say(p, "", "These bounds are proved. The exact fractions would be huge.");
        if (result->question.excess)
            page_say(p, "", "The excess is the most that was found, and is not proved greatest.");
        mem_free(bounds);
        return;
    }
    say_level(p, "g*", &level[RTMX_G_STAR], "the most that all can keep by any transfers",
              "no transfer matrix exists that will do");
    say_best_margin(p, result);
    say_kappa(p, result);
}

static void say_bottleneck(const page *p, const listing *l, const rtmx_result *result) {
    bottleneck b = bottleneck_of(result);
    if (!b.tempted)
        return;
    char *payers = words_players(l, b.paying);
    char *paid = words_players(l, b.tempted);
    fputc('\n', p->out);
    page_say(p, "Bottleneck", "to be persuaded: %s", paid);
    page_say(p, "", "able to pay them: %s", payers);
    mem_free(payers);
    mem_free(paid);
    bottleneck_clear(&b);
}

/* The solver may return an uneven matrix for a symmetric game, where an even one would do. */
static void say_contract(page *p, const listing *l, const rtmx_result *result,
                         const orbits *alike) {
    const optional *level = result->said.level;
    const bool even = say_transfers(p, l, result->shares, alike, JSON_OUTPUT);
    if (!even && alike->kind != ORBITS_NONE && !result->question.excess &&
        optional_equal(&level[RTMX_S_STAR], &level[RTMX_G_STAR]))
        page_say(p, NULL,
                 "The game is symmetric, and equal exchange at s* reaches the same level.");
    say_rewards(p, l, result, alike);
    say_status_quo(p, l, result);
}

/* Its claims may be false, and its parts may not fit together, so nothing is drawn from them. */
static void say_unverified(page *p, const listing *l, const rtmx_result *result,
                           const orbits *alike) {
    for (size_t k = RTMX_S_STAR; k <= RTMX_G_STAR; k++) {
        const optional *level = &result->said.level[k];
        char *text = level->exists ? page_both(p, level->value)
                     : k == RTMX_G_STAR && result->status == RTMX_BOUNDED
                         ? words_bounds(result->bounds)
                         : mem_string("none");
        page_say(p, k == RTMX_S_STAR ? "s*" : "g*", "said to be %s", text);
        mem_free(text);
    }
    page_say(p, "Proof",
             "not checked: this result was read from a file, and has not been verified");
    if (result->shares)
        say_transfers(p, l, result->shares, alike, JSON_OUTPUT);
}

static void say_proof(const page *p, const rtmx_result *result) {
    if (p->approximate || !result->ends[RTMX_WORST]) {
        page_say(p, "Proof", "%s%s",
                 p->approximate ? "none: this is approximate, from MPFR alone"
                                : "checked exactly against the whole game",
                 p->approximate ? "" : words_proviso(result->question.game));
        return;
    }
    char *assumed = words_what_is_assumed(result);
    page_say(p, "Proof", "checked exactly for %s, and for both ends of the range%s. %s",
             result->question.robust ? "the worst case" : "the estimate",
             words_proviso(result->question.game), assumed);
    mem_free(assumed);
}

static void say_answer(page *p, const listing *l, const rtmx_result *result, const orbits *alike) {
    const problem *q = &result->question;
    const game_words words = words_of(q->game);
    say_levels(p, result);
    say_proof(p, result);
    if (result->shares)
        say_contract(p, l, result, alike);
    else if (words.say_outcome)
        words.say_outcome(p, l, result);
    if (words.say_incentives)
        words.say_incentives(p, &q->own);
    if (alike->kind == ORBITS_NONE)
        say_bottleneck(p, l, result);
    if (!p->approximate)
        say_temptations(p, result, alike);
    if (!p->approximate)
        say_reliance(p, l, result);
    say_remedy(p, result);
}

void say_result(page *p, const rtmx_result *result) {
    const orbits alike = alike_players(&result->question.own);
    listing l = listing_of(result->question.game);
    if (atomic_load(result->trusted))
        say_range(p, result);
    say_question(p, &l, result);
    if (atomic_load(result->trusted))
        say_answer(p, &l, result, &alike);
    else
        say_unverified(p, &l, result, &alike);
    page_end(p, JSON_OUTPUT);
    listing_clear(&l);
}
