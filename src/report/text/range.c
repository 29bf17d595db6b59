/* What uncertain payoffs can support, in words and with no more digits than they bear. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "number/number.h"
#include "report/text/text.h"

/* A range is shown to the place in which its width is at least this. */
enum { LEAST_STEPS = 4, LEAST_PLACES = 2 };

static uint32_t places_for(const page *p, const optional *low, const optional *high) {
    if (p->t->options->digits)
        return p->t->options->digits;
    mpq_t width;
    mpq_init(width);
    if (low->exists && high->exists)
        mpq_sub(width, high->value, low->value);
    uint32_t places = LEAST_PLACES;
    number_scale(width, width, 100, 1);
    for (; mpq_sgn(width) > 0 && mpq_cmp_ui(width, LEAST_STEPS, 1) < 0 && places < LIMIT_PLACES;
         places++)
        number_scale(width, width, 10, 1);
    mpq_clear(width);
    return places;
}

/* Rounded away from the inside of its range. */
static char *outer_decimal(const mpq_t value, uint32_t places, rtmx_end end) {
    mpq_t power, rounded;
    mpq_inits(power, rounded, NULL);
    number_power_of_ten(power, places);
    mpz_mul(mpq_numref(rounded), mpq_numref(value), mpq_numref(power));
    if (end == RTMX_WORST)
        mpz_fdiv_q(mpq_numref(rounded), mpq_numref(rounded), mpq_denref(value));
    else
        mpz_cdiv_q(mpq_numref(rounded), mpq_numref(rounded), mpq_denref(value));
    mpq_div(rounded, rounded, power);
    char *text = number_fixed(rounded, places);
    mpq_clears(power, rounded, NULL);
    return text;
}

char *words_range(const page *p, const optional ends[ALL_ENDS]) {
    const optional *worst = &ends[RTMX_WORST], *best = &ends[RTMX_BEST];
    if (!best->exists)
        return mem_string("none");
    const uint32_t places = places_for(p, worst, best);
    char *low = worst->exists ? outer_decimal(worst->value, places, RTMX_WORST) : NULL;
    char *high = outer_decimal(best->value, places, RTMX_BEST);
    char *text =
        low ? text_format("between %s and %s", low, high) : text_format("at most %s, if any", high);
    mem_free(low);
    mem_free(high);
    return text;
}

/* "95% confidence". */
static char *words_confidence(const noise *n) {
    mpq_t percent;
    mpq_init(percent);
    number_scale(percent, n->confidence.value, 100, 1);
    char *number = number_is_integer(percent) ? number_fraction(percent) : number_decimal(percent);
    char *text = text_format("%s%% confidence", number);
    mem_free(number);
    mpq_clear(percent);
    return text;
}

char *words_estimate(const page *p, const rtmx_result *result, rtmx_level level) {
    const optional *estimate = &result->said.level[level];
    const optional *ends = result->range.level[level];
    char *range = words_range(p, ends);
    if (!estimate->exists || result->question.robust)
        return range;
    char *about = number_fixed(estimate->value, places_for(p, &ends[RTMX_WORST], &ends[RTMX_BEST]));
    char *text = text_format("about %s, and %s", about, range);
    mem_free(about);
    mem_free(range);
    return text;
}

static void say_outcome(const page *p, const rtmx_result *result) {
    const noise *n = result->question.game->noise;
    const optional(*level)[ALL_ENDS] = result->range.level;
    char *confidence = n->confidence.exists ? words_confidence(n) : NULL;
    char *scope = confidence ? text_format("at %s", confidence)
                             : mem_string("if the payoffs are within the given widths");
    if (level[RTMX_G_STAR][RTMX_WORST].exists || level[RTMX_S_STAR][RTMX_WORST].exists)
        page_say(p, "Answer", "A contract exists, %s.", scope);
    else if (level[RTMX_G_STAR][RTMX_BEST].exists)
        page_say(p, "Answer", "The data cannot tell whether a contract exists, %s.", scope);
    else
        page_say(p, "Answer", "No contract exists, %s.", scope);
    mem_free(scope);
    mem_free(confidence);
}

/* The matrix for the means is tight, so the least error can undo it. */
static void say_what_is_safe(const page *p, const rtmx_result *result) {
    const level_range *range = &result->range;
    const optional *low = &range->level[RTMX_S_STAR][RTMX_WORST];
    const bool by_exchange = range->method[RTMX_S_STAR] == RANGE_BY_EXCHANGE && low->exists;
    if (result->question.robust) {
        page_say(p, "Safe", "%s safe for every game in a box around the payoffs.",
                 result->shares ? "The matrix below is" : "No matrix is");
    } else if (by_exchange) {
        mpz_srcptr parts = mpq_denref(low->value);
        const bool is_decimal = mpz_cmp_ui(parts, mpz_gcd_ui(NULL, parts, 1000000)) == 0;
        char *keep = is_decimal ? number_decimal(low->value) : number_fraction(low->value);
        page_say(p, "Safe",
                 "Equal exchange in which each keeps %s is itself a safe contract, at "
                 "that confidence.",
                 keep);
        mem_free(keep);
    } else if (result->ends[RTMX_WORST]->shares) {
        page_say(p, "Safe",
                 "The matrix below is for the estimate; --robust gives one that is safe.");
    }
}

void say_range(const page *p, const rtmx_result *result) {
    const noise *n = result->question.game->noise;
    if (n && n->obstacle)
        page_say(p, "Range", "none, so the means are taken as exact: %s", n->obstacle);
    if (!n || !result->ends[RTMX_WORST])
        return;
    say_outcome(p, result);
    if (result->range.level[RTMX_G_STAR][RTMX_BEST].exists) {
        char *g = words_estimate(p, result, RTMX_G_STAR);
        char *s = words_estimate(p, result, RTMX_S_STAR);
        page_say(p, "", "The share that all can keep, g*, is %s.", g);
        if (strcmp(g, s) == 0)
            page_say(p, "", "So is s*, the share under equal exchange.");
        else if (result->range.level[RTMX_S_STAR][RTMX_BEST].exists)
            page_say(p, "", "Under equal exchange, s* is %s.", s);
        else
            page_say(p, "", "No equal exchange will do.");
        mem_free(g);
        mem_free(s);
    }
    say_what_is_safe(p, result);
    say_doubts(p, result);
    fputc('\n', p->out);
}

char *words_what_is_assumed(const rtmx_result *result) {
    const noise *n = result->question.game->noise;
    if (!n->confidence.exists)
        return mem_string("That the payoffs lie within those widths is taken as given");
    char *confidence = words_confidence(n);
    char *text = text_format("That the true level lies in its range is statistics, not proof: %s, "
                             "if episodes are independent and their means near normal",
                             confidence);
    mem_free(confidence);
    return text;
}
