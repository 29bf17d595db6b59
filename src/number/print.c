#include <math.h>
#include <string.h>

#include <mpfr.h>

#include "base/memory.h"
#include "base/text.h"
#include "number/number.h"

static size_t count_digits(uint64_t count) {
    size_t digits = 1;
    for (; count >= 100000000; count /= 100000000)
        digits += 8;
    return digits + (count > 9) + (count > 99) + (count > 999) + (count > 9999) + (count > 99999) +
           (count > 999999) + (count > 9999999);
}

char *number_put_count(char *at, uint64_t count) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    char *end = at + count_digits(count);
    char *next = end;
    for (; count >= 10; count /= 100) {
        next -= 2;
        memcpy(next, &pairs[2 * (count % 100)], 2);
    }
    if (next > at)
        *at = (char)('0' + count);
    return end;
}

char *number_put_short(char *at, const mpq_t value) {
    if (mpq_sgn(value) < 0)
        *at++ = '-';
    at = number_put_count(at, mpz_getlimbn(mpq_numref(value), 0));
    if (number_is_integer(value))
        return at;
    *at++ = '/';
    return number_put_count(at, mpz_getlimbn(mpq_denref(value), 0));
}

char *number_fraction(const mpq_t value) {
    char text[NUMBER_SHORT_BYTES];
    if (number_is_short(value))
        return mem_text(text, (size_t)(number_put_short(text, value) - text));
    const size_t size =
        mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    return mpq_get_str(mem_new(size, 1), 10, value);
}

/* The digits of |value| * 10^places, rounded to a whole number. */
static char *scaled_digits(const mpq_t value, int64_t places) {
    mpq_t x;
    mpq_init(x);
    number_power_of_ten(x, places);
    mpz_ptr top = mpq_numref(x);
    mpz_ptr bottom = mpq_denref(x);
    mpz_mul(top, top, mpq_numref(value));
    mpz_mul(bottom, bottom, mpq_denref(value));
    mpz_abs(top, top);
    mpz_mul_2exp(top, top, 1);
    mpz_add(top, top, bottom);
    mpz_mul_2exp(bottom, bottom, 1);
    mpz_fdiv_q(top, top, bottom);
    mpz_set_ui(bottom, 1);
    char *digits = number_fraction(x);
    mpq_clear(x);
    return digits;
}

static char *with_point(const char *digits, size_t places, bool negative) {
    const size_t length = strlen(digits);
    text_buffer out = {0};
    text_add_string(&out, negative && digits[0] != '0' ? "-" : "");
    if (length > places)
        text_add(&out, digits, length - places);
    else
        text_add_string(&out, "0");
    text_add_string(&out, places ? "." : "");
    for (size_t i = length; i < places; i++)
        text_add_string(&out, "0");
    text_add_string(&out, digits + (length > places ? length - places : 0));
    return out.data;
}

char *number_fixed(const mpq_t value, uint32_t places) {
    char *digits = scaled_digits(value, places);
    char *text = with_point(digits, places, mpq_sgn(value) < 0);
    mem_free(digits);
    return text;
}

/* At most this many digits of a value that is not 0. It has an exponent if that is wanted, or if
 * it is far from 1. */
static char *significant(const mpq_t value, uint32_t count, bool scientific) {
    int64_t places = count + 4 - (int64_t)mpz_sizeinbase(mpq_numref(value), 10) +
                     (int64_t)mpz_sizeinbase(mpq_denref(value), 10);
    char *digits = scaled_digits(value, places);
    places -= (int64_t)strlen(digits) - count;
    mem_free(digits);
    digits = scaled_digits(value, places);
    size_t length = strlen(digits);
    const int64_t exponent = (int64_t)length - 1 - places;
    const bool plain = !scientific && exponent >= -7 && exponent < 17;
    for (; digits[length - 1] == '0' && (places > 0 || !plain); places--)
        digits[--length] = '\0';
    text_buffer out = {with_point(digits, plain ? (size_t)places : length - 1, mpq_sgn(value) < 0),
                       0};
    out.length = strlen(out.data);
    if (!plain)
        text_printf(&out, "e%lld", (long long)exponent);
    mem_free(digits);
    return out.data;
}

char *number_scientific(const mpq_t value, uint32_t digits) {
    return significant(value, digits, true);
}

char *number_decimal(const mpq_t value) {
    if (mpq_sgn(value) == 0)
        return mem_string("0");
    const double x = number_nearest(value);
    if (!isnormal(x))
        return significant(value, 17, false);
    mpq_t shortest;
    mpq_init(shortest);
    number_shortest(shortest, x, BINARY64);
    char *text = significant(shortest, 17, false);
    mpq_clear(shortest);
    return text;
}

double number_nearest(const mpq_t value) {
    /* Rounding to odd first keeps the second rounding right, for subnormal results too. */
    mpfr_t x;
    mpfr_init2(x, 64);
    if (mpfr_set_q(x, value, MPFR_RNDZ) != 0 && mpfr_min_prec(x) < 64) {
        if (mpq_sgn(value) > 0)
            mpfr_nextabove(x);
        else
            mpfr_nextbelow(x);
    }
    const double nearest = mpfr_get_d(x, MPFR_RNDN);
    mpfr_clear(x);
    return nearest;
}

double number_rough(const mpq_t value) {
    const size_t top = mpz_sizeinbase(mpq_numref(value), 2);
    const size_t bottom = mpz_sizeinbase(mpq_denref(value), 2);
    if (top <= 53 && bottom <= 53)
        return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
    if (top > bottom + 1000)
        return mpq_sgn(value) < 0 ? -HUGE_VAL : HUGE_VAL;
    return bottom > top + 1000 ? 0 : mpq_get_d(value);
}

double number_rough_ratio(const mpz_t top, const mpz_t bottom) {
    long above = 0;
    long below = 0;
    const double ratio = mpz_get_d_2exp(&above, top) / mpz_get_d_2exp(&below, bottom);
    return scalbln(ratio, above - below);
}

size_t number_decimal_places(const mpq_t value) {
    mpz_t rest, five;
    mpz_init(rest);
    mpz_init_set_ui(five, 5);
    const size_t twos = mpz_scan1(mpq_denref(value), 0);
    const size_t fives = mpz_remove(rest, mpq_denref(value), five);
    const bool decimal = mpz_sizeinbase(rest, 2) == twos + 1;
    mpz_clears(rest, five, NULL);
    return decimal ? GREATER(twos, fives) : 0;
}

char *number_plain(const mpq_t value) {
    enum { MOST_PLACES = 20 };
    const size_t places = number_decimal_places(value);
    return places > 0 && places <= MOST_PLACES ? number_fixed(value, (uint32_t)places)
                                               : number_fraction(value);
}
