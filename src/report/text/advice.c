/* The ways in which a right answer can still let its user down, and the option that helps. */
#include <string.h>

#include "analysis/facts.h"
#include "base/memory.h"
#include "report/text/text.h"

enum { MOST_LOSSES = 4 };

/* ---- The status quo ---- */

/* "Ann by 1/2 and Bob by 3", or for many their names and the greatest loss. NULL for nobody. */
static char *words_losses(page *p, const listing *l, const facts *f) {
    compact_vector before = game_compact_rewards(l->game, f->status_quo);
    size_t count = 0, seen = 0;
    for (uint32_t i = 0; i < l->game->players; i++)
        count += f->worse_off[i];
    text_buffer out = {0};
    subtotal gain = {0};
    mpq_t loss, greatest;
    mpq_inits(loss, greatest, NULL);
    for (uint32_t place = 0; seen < count; place++) {
        const uint32_t i = listing_player(l, place);
        if (!f->worse_off[i])
            continue;
        facts_gain(&gain, f, &before, i);
        subtotal_get(loss, &gain);
        mpq_neg(loss, loss);
        if (mpq_cmp(loss, greatest) > 0)
            mpq_set(greatest, loss);
        seen++;
        if (count > MOST_LOSSES)
            continue;
        char *amount = page_exact(p, loss);
        text_add_string(&out, seen == 1 ? "" : seen == count ? " and " : ", ");
        words_add_player(&out, l->game, i);
        text_printf(&out, " by %s", amount);
        mem_free(amount);
    }
    if (count > MOST_LOSSES) {
        char *who = words_players(l, f->worse_off);
        char *amount = page_exact(p, greatest);
        text_printf(&out, "%s, by up to %s", who, amount);
        mem_free(who);
        mem_free(amount);
    }
    mpq_clears(loss, greatest, NULL);
    subtotal_clear(&gain);
    compact_clear(&before);
    return out.data;
}

static const char *words_for_losers(const rtmx_result *result) {
    const problem *q = &result->question;
    mpq_t gain;
    mpq_init(gain);
    facts_total_gain(gain, &result->said, q);
    const bool has_gain = mpq_sgn(gain) > 0;
    mpq_clear(gain);
    return !has_gain              ? "The target gains nothing in all, so no fees can mend that."
           : q->excess            ? "Without the excess set aside, --fees least would pay them."
           : q->fees == FEES_NONE ? "--fees least pays them on signing, at no cost to g*."
                                  : "--fees least or equal leaves nobody worse off.";
}

static const char *words_for_survival(const problem *q) {
    if (q->own.nash)
        return "--concept dominant with --margin 5% ends that";
    return mpq_sgn(q->margin) == 0 ? "--margin 5% ends that"
                                   : "a margin above 0, such as --margin 5%, ends that";
}

void say_status_quo(page *p, const listing *l, const rtmx_result *result) {
    const problem *q = &result->question;
    const facts *f = &result->said;
    if (!f->status_quo || !f->worse_off)
        return;
    const bool survives =
        f->survives == SURVIVAL_YES &&
        memcmp(f->status_quo, q->target, l->game->players * sizeof *q->target) != 0;
    char *losses = words_losses(p, l, f);
    if (!survives && !losses && q->fees == FEES_NONE && !q->status_quo)
        return;
    char *profile = words_listed_profile(l, f->status_quo);
    fputc('\n', p->out);
    page_say(p, "Status quo", "%s%s%s", profile, survives ? " is still an equilibrium; " : "",
             survives ? words_for_survival(q) : "");
    if (losses)
        page_say(p, "Worse off", "than there: %s. %s", losses, words_for_losers(result));
    mem_free(profile);
    mem_free(losses);
}

/* ---- A level that is too low to use ---- */

static bool is_worth_more(const problem *q, const uint32_t *profile, bool or_equal) {
    mpq_t own, other;
    mpq_inits(own, other, NULL);
    facts_total_reward(own, q->game, q->target);
    facts_total_reward(other, q->game, profile);
    const int order = mpq_cmp(other, own);
    mpq_clears(own, other, NULL);
    return order > 0 || (order == 0 && or_equal);
}

static bool has_better_optimum(const rtmx_result *result) {
    const problem *q = &result->question;
    if (!q->game->kind->some_optimum)
        return result->said.optimum == STANDING_BELOW;
    uint32_t *profile = mem_new(q->game->players, sizeof *profile);
    const bool has =
        q->game->kind->some_optimum(profile, q->game) && is_worth_more(q, profile, false);
    mem_free(profile);
    return has;
}

/* An optimum other than the target in which all take the same action, for mem_free, or NULL. */
static char *words_alike_optimum(const rtmx_result *result) {
    const problem *q = &result->question;
    const rtmx_game *game = q->game;
    if (result->said.optimum != STANDING_TIED || !q->best.known || !game_has_common_actions(game) ||
        !orbits_grouped(game->players, q->target).label)
        return NULL;
    uint32_t *profile = mem_new(game->players, sizeof *profile);
    char *typed = NULL;
    for (uint32_t action = 0; action < rtmx_game_actions(game, 0) && !typed; action++) {
        for (size_t i = 0; i < game->players; i++)
            profile[i] = action;
        if (!is_worth_more(q, profile, true))
            continue;
        name_buffer buffer;
        char *target = text_format("%s*%u", game_action(&buffer, game, 0, action), game->players);
        text_buffer line = {0};
        arguments_add_word(&line, option_flag(OPTION_TARGET));
        arguments_add_word(&line, target);
        typed = text_take(&line);
        mem_free(target);
    }
    mem_free(profile);
    return typed;
}

static char *words_remedy(const rtmx_result *result) {
    if (has_better_optimum(result))
        return mem_string(" The target asks someone to do what lowers the total reward; try "
                          "--target optimum.");
    char *alike = words_alike_optimum(result);
    char *words = alike
                      ? text_format(" An optimum in which all act alike is as good; try %s.", alike)
                  : result->question.own.nash
                      ? mem_string("")
                      : mem_string(" Dominance asks much; --concept nash asks only that the target "
                                   "be an equilibrium.");
    mem_free(alike);
    return words;
}

void say_remedy(const page *p, const rtmx_result *result) {
    const uint32_t n = result->question.game->players;
    const optional *g = result->status == RTMX_BOUNDED ? &result->bounds[BOUND_HIGH]
                                                       : &result->said.level[RTMX_G_STAR];
    if (result->shares && (result->status == RTMX_APPROXIMATE || mpq_cmp_ui(g->value, 1, n) >= 0))
        return;
    char *remedy = words_remedy(result);
    fputc('\n', p->out);
    if (result->shares)
        page_say(p, NULL,
                 "g* is below 1/%u, so someone keeps less of its own reward than if all "
                 "rewards were shared equally.%s",
                 n, remedy);
    else
        page_say(p, NULL, "No sharing of rewards gives the players the incentives asked for.%s",
                 remedy);
    mem_free(remedy);
}
