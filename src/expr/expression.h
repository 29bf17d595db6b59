/* Expressions such as b*(k - 1) - c: numbers, words, + - * /, whole powers, min and max. */
#ifndef RTMX_EXPR_EXPRESSION_H
#define RTMX_EXPR_EXPRESSION_H

#include "number/number.h"

/* rtmx(5) lists the same values. Depth is limited by LIMIT_NESTING, and powers by LIMIT_EXPONENT.
 */
enum {
    LIMIT_EXPRESSION_BYTES = 20000,
    LIMIT_VALUE_BITS = 100000 /* above or below the bar, at any step */
};

typedef enum {
    STEP_NUMBER,
    STEP_WORD,
    STEP_NEGATE,
    /* The rest take two values. */
    STEP_ADD,
    STEP_SUBTRACT,
    STEP_MULTIPLY,
    STEP_DIVIDE,
    STEP_POWER,
    STEP_MIN,
    STEP_MAX
} step_kind;

typedef struct {
    step_kind kind;
    size_t at, length; /* of its token in the text */
    size_t slot;       /* where it leaves its value; its operands are there and in the next slot */
    mpq_srcptr value;  /* of a number or a word, once it is bound */
} expression_step;

/* The steps come after their operands. It borrows its text. */
typedef struct {
    const char *text;
    size_t length;
    expression_step *steps;
    size_t count, slots;
    mpq_t *values; /* the slots, and then a place for each step's number */
} expression;

/* ---- parse.c ---- */

/* The length of the word that starts here, or 0. */
size_t expression_word(const char *at, const char *end);

/* True for a word that may name a parameter. */
bool expression_is_name(const char *word);

/* The position of the first such mark that is outside all brackets, or else the text's length. */
size_t expression_outside(const char *text, const char *mark);

/* Splits at the commas that are outside brackets, as text_split does at all. */
char **expression_split(size_t *count, const char *text);

/* With a NULL task it only judges the spelling. It is to be cleared even after a failure. */
bool expression_parse(task *t, expression *e, const char *text, size_t length);
void expression_clear(expression *e);

/* Refuses with the place of a byte of the text. Returns false. */
bool expression_refuse(task *t, const expression *e, size_t at, const char *fault);

/* ---- linearity.c ---- */

/* Whether its form shows a bound expression to be f(x) + a + b * x, where f has none of the other
 * words, and a and b have no x. Each word is given as the value that it is bound to. */
bool expression_is_linear_in(const expression *e, mpq_srcptr x, const mpq_srcptr *others,
                             size_t count);

/* ---- evaluate.c ---- */

/* Gives the numbers their values. The words are the caller's to bind. */
bool expression_bind_numbers(task *t, expression *e);

/* Once all is bound. It may be repeated as the words' values change. */
bool expression_evaluate(task *t, mpq_t value, const expression *e);

/* The exponent of a power, if it is whole and within the limit. */
bool expression_exponent(task *t, long *exponent, const expression *e, const expression_step *step,
                         const mpq_t value);

/* These refuse a step, and return false. */
bool expression_refuse_zero(task *t, const expression *e, const expression_step *step);
bool expression_refuse_size(task *t, const expression *e, const expression_step *step);

#endif
