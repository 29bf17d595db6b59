/* How near a contract can come, where none will do. */
#include "base/memory.h"
#include "report/text/text.h"

enum { TYPED_DIGITS = 6 };

/* The greatest decimal of a few digits that is not above the value, which is not 0. */
static char *rounded_down(const mpq_t value) {
    int64_t exponent = (int64_t)mpz_sizeinbase(mpq_numref(value), 10) -
                       (int64_t)mpz_sizeinbase(mpq_denref(value), 10) - TYPED_DIGITS - 2;
    mpq_t place, digits, most;
    mpq_inits(place, digits, most, NULL);
    number_power_of_ten(most, TYPED_DIGITS);
    do {
        number_power_of_ten(place, exponent++);
        mpq_div(digits, value, place);
        mpz_fdiv_q(mpq_numref(digits), mpq_numref(digits), mpq_denref(digits));
        mpz_set_ui(mpq_denref(digits), 1);
    } while (mpz_cmpabs(mpq_numref(digits), mpq_numref(most)) > 0);
    mpq_mul(digits, digits, place);
    char *text = number_decimal(digits);
    mpq_clears(place, digits, most, NULL);
    return text;
}

/* A matrix exists at the margin that this gives, as typed. */
static char *words_option(const page *p, const mpq_t margin) {
    page text = {.t = p->t, .format = FORMAT_TEXT, .places = p->places};
    char *typed = page_exact(&text, margin);
    if (text.rounded) {
        mem_free(typed);
        typed = rounded_down(margin);
    }
    char *words = text_format("--margin %s shows %s", typed,
                              text.rounded ? "a contract that is nearly as good" : "that contract");
    mem_free(typed);
    return words;
}

static char *words_best(page *p, const mpq_t margin) {
    mpq_t size;
    mpq_init(size);
    mpq_abs(size, margin);
    char *value = page_both(p, size);
    char *words = text_format("%s %s",
                              mpq_sgn(margin) < 0
                                  ? "the least temptation that any contract must leave is a gain of"
                                  : "the most that any contract can make every deviation cost is",
                              value);
    mem_free(value);
    mpq_clear(size);
    return words;
}

void say_best_margin(page *p, const rtmx_result *result) {
    if (!result->closest) {
        if (result->status == RTMX_INFEASIBLE && !(result->unsaid & BIT(CLAIM_BEST_MARGIN)))
            page_say(p, "Best margin", "out of reach in a game of this size; try a lower --margin");
        return;
    }
    char *best = words_best(p, result->closest->question.margin);
    char *option = words_option(p, result->closest->question.margin);
    page_say(p, "Best margin", "%s", best);
    page_say(p, "", "%s", option);
    mem_free(best);
    mem_free(option);
}

void note_best_margin(const page *p, const rtmx_result *result) {
    if (!result->closest || !atomic_load(result->trusted))
        return;
    page text = page_begin(p->t, NULL, FORMAT_TEXT);
    char *best = words_best(&text, result->closest->question.margin);
    char *option = words_option(&text, result->closest->question.margin);
    task_note(p->t, "%s%s; %s", best, text.rounded ? ", rounded" : "", option);
    mem_free(best);
    mem_free(option);
}
