#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "number/number.h"

typedef struct {
    const char *at, *end;
} cursor;

static inline bool take(cursor *c, const char *word) {
    const size_t length = strlen(word);
    if ((size_t)(c->end - c->at) < length || memcmp(c->at, word, length) != 0)
        return false;
    c->at += length;
    return true;
}

/* True for a minus: the ASCII one, U+2212, or the en dash that word processors put for it. */
static bool take_sign(cursor *c) {
    return !take(c, "+") && (take(c, "-") || take(c, "\xE2\x88\x92") || take(c, "\xE2\x80\x93"));
}

static size_t take_digits(cursor *c) {
    const char *start = c->at;
    while (c->at < c->end && text_is_digit(*c->at))
        c->at++;
    return (size_t)(c->at - start);
}

static number_status why_no_digits(const cursor *c) {
    char *word = mem_text(c->at, LESSER((size_t)(c->end - c->at), 16));
    const bool special = text_choice(word, "nan|inf|infinity|\xE2\x88\x9E") >= 0;
    mem_free(word);
    return special ? NUMBER_NOT_FINITE : NUMBER_MALFORMED;
}

/* Nine digits fit any unsigned long, and most numbers in a log have no more. */
enum { SHORT_DIGITS = 9 };

static void set_short_decimal(mpq_t value, const char *digits, size_t before, size_t after) {
    unsigned long top = 0;
    unsigned long bottom = 1;
    for (size_t k = 0; k < before + after; k++) {
        top = top * 10 + (unsigned long)(digits[k + (k >= before)] - '0');
        bottom *= k >= before ? 10 : 1;
    }
    number_set_ratio(value, (long)top, bottom);
}

/* Of up to 19 digits after any zeros, as floats are printed. It needs no gcd. */
static bool set_word_decimal(mpq_t value, const char *digits, size_t before, size_t after,
                             int64_t exponent) {
    enum { MOST_FIVES = 27 };
    unsigned long top = 0;
    for (size_t k = 0; k < before + after; k++)
        if (__builtin_mul_overflow(top, 10UL, &top) ||
            __builtin_add_overflow(top, (unsigned long)(digits[k + (k >= before)] - '0'), &top))
            return false;
    const int64_t places = (int64_t)after - exponent;
    if (top == 0 || places < 0 || places > MOST_FIVES || sizeof top < sizeof(uint64_t))
        return false;
    const int64_t twos = LESSER(__builtin_ctzl(top), places);
    int64_t fives = places;
    for (top >>= twos; fives > 0 && top % 5 == 0; fives--)
        top /= 5;
    unsigned long bottom = 1;
    for (unsigned long power = 5; fives > 0; fives /= 2, power *= power)
        bottom *= fives % 2 ? power : 1;
    mpq_set_ui(value, top, bottom);
    mpz_mul_2exp(mpq_denref(value), mpq_denref(value), (mp_bitcnt_t)(places - twos));
    return true;
}

static void set_decimal(mpq_t value, const char *whole, size_t before, size_t after,
                        int64_t exponent) {
    if (set_word_decimal(value, whole, before, after, exponent))
        return;
    char *digits = mem_new(before + after + 1, 1);
    memcpy(digits, whole, before);
    if (after)
        memcpy(digits + before, whole + before + 1, after);
    mpz_t mantissa;
    mpz_init_set_str(mantissa, digits, 10);
    mem_free(digits);
    number_power_of_ten(value, exponent - (int64_t)after);
    mpz_mul(mpq_numref(value), mpq_numref(value), mantissa);
    mpz_clear(mantissa);
    mpq_canonicalize(value);
}

static number_status take_decimal(mpq_ptr value, cursor *c, size_t most_digits) {
    const bool negative = take_sign(c);
    const char *whole = c->at;
    const size_t before = take_digits(c);
    const size_t after = take(c, ".") ? take_digits(c) : 0;
    if (before + after == 0)
        return why_no_digits(c);
    uint64_t size = 0;
    bool down = false;
    if (take(c, "e") || take(c, "E")) {
        down = take_sign(c);
        const char *digits = c->at;
        if (!text_count(&size, digits, take_digits(c)))
            return NUMBER_MALFORMED;
    }
    if (c->at < c->end && *c->at != '/')
        return NUMBER_MALFORMED;
    if (before + after > most_digits)
        return NUMBER_TOO_LONG;
    if (size > LIMIT_EXPONENT)
        return NUMBER_EXPONENT;
    if (!value)
        return NUMBER_OK;
    if (size == 0 && before + after <= SHORT_DIGITS)
        set_short_decimal(value, whole, before, after);
    else
        set_decimal(value, whole, before, after, down ? -(int64_t)size : (int64_t)size);
    if (negative)
        mpq_neg(value, value);
    return NUMBER_OK;
}

/* One digit or more, whose value fits a long. */
static bool take_word(cursor *c, unsigned long *word, size_t most_digits) {
    const char *start = c->at;
    for (*word = 0; c->at < c->end && text_is_digit(*c->at); c->at++)
        *word = *word * 10 + (unsigned long)(*c->at - '0');
    return c->at > start &&
           (size_t)(c->at - start) <= LESSER(most_digits, sizeof(long) / 4 * SHORT_DIGITS);
}

/* Such as 3 or -3/11, which nearly all the numbers of a large result are. */
static bool read_short_fraction(mpq_ptr value, cursor c, size_t most_digits) {
    const bool negative = take(&c, "-");
    unsigned long top = 0;
    unsigned long bottom = 1;
    if (!take_word(&c, &top, most_digits) ||
        (take(&c, "/") && !take_word(&c, &bottom, most_digits)) || c.at < c.end || bottom == 0)
        return false;
    if (value)
        number_set_ratio(value, negative ? -(long)top : (long)top, bottom);
    return true;
}

number_status number_parse(mpq_ptr value, const char *text, size_t length, size_t most_digits) {
    cursor c = {text, text + length};
    if (read_short_fraction(value, c, most_digits))
        return NUMBER_OK;
    number_status status = take_decimal(value, &c, most_digits);
    if (status != NUMBER_OK || !take(&c, "/"))
        return status;
    mpq_t divisor;
    mpq_init(divisor);
    status = take_decimal(value ? divisor : NULL, &c, most_digits);
    if (status == NUMBER_OK && c.at < c.end)
        status = NUMBER_MALFORMED;
    if (status == NUMBER_OK && value) {
        if (mpq_sgn(divisor) == 0)
            status = NUMBER_ZERO_DENOMINATOR;
        else
            mpq_div(value, value, divisor);
    }
    mpq_clear(divisor);
    return status;
}

bool number_refuse(task *t, number_status status, const char *text, size_t length) {
    const int shown = (int)LESSER(length, 40);
    const char *more = length > 40 ? "..." : "";
    switch (status) {
    case NUMBER_ZERO_DENOMINATOR:
        return task_refuse(t, "'%.*s%s' has a zero denominator; correct the fraction", shown, text,
                           more);
    case NUMBER_NOT_FINITE:
        return task_refuse(t, "'%.*s' is not finite; replace NaN and infinity by numbers", shown,
                           text);
    case NUMBER_TOO_LONG:
        return task_refuse(t, "'%.*s%s' is past the limit of %d digits; round it", shown, text,
                           more, LIMIT_DIGITS);
    case NUMBER_EXPONENT:
        return task_refuse(t, "the exponent of '%.*s%s' is past the limit of %d; rescale the game",
                           shown, text, more, LIMIT_EXPONENT);
    default:
        if (length == 0)
            return task_refuse(t, "a number is missing; fill it in");
        return task_refuse(t, "'%.*s%s' is not a number; write one like 3, -0.25, 1e-3 or 3/11",
                           shown, text, more);
    }
}

bool number_of_text(task *t, mpq_t value, option_id id, const char *text) {
    const number_status status = number_parse(value, text, strlen(text), LIMIT_DIGITS);
    if (status == NUMBER_OK)
        return true;
    if (strstr(text, ".."))
        task_refuse(t, "'%.40s' is a range; give one number, or use rtmx sweep", text);
    else
        number_refuse(t, status, text, strlen(text));
    return task_locate(t, option_flag(id), 0);
}

bool number_of_option(task *t, mpq_t value, option_id id) {
    return number_of_text(t, value, id, option_text(t->options, id));
}

bool number_or_percent(task *t, mpq_t value, bool *in_percent, option_id id) {
    const char *text = option_text(t->options, id);
    const size_t length = strlen(text);
    *in_percent = length > 1 && text[length - 1] == '%';
    char *number = mem_text(text, length - *in_percent);
    if (number_of_text(t, value, id, number) && *in_percent)
        number_scale(value, value, 1, 100);
    mem_free(number);
    return task_ok(t);
}
