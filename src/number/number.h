/* Reading, printing and simplifying exact numbers. Strings are the caller's, for mem_free. */
#ifndef RTMX_NUMBER_NUMBER_H
#define RTMX_NUMBER_NUMBER_H

#include "base/task.h"

typedef enum {
    NUMBER_OK,
    NUMBER_MALFORMED,
    NUMBER_ZERO_DENOMINATOR,
    NUMBER_NOT_FINITE,
    NUMBER_TOO_LONG,
    NUMBER_EXPONENT
} number_status;

/* Reads 3, -0.25, 1e-3 or 3/11. The sign may be a Unicode minus. With a NULL value it only checks
 * the spelling, and cannot see a zero denominator. */
number_status number_parse(mpq_ptr value, const char *text, size_t length, size_t most_digits);

/* Records what is wrong with the text, and what to do. Returns false. */
bool number_refuse(task *t, number_status status, const char *text, size_t length);

/* Reads part or all of an option's value; an error names the option. */
bool number_of_text(task *t, mpq_t value, option_id id, const char *text);

/* The value in force. The option must have been given, or have a default. */
bool number_of_option(task *t, mpq_t value, option_id id);

/* The same, but it also takes a percentage, such as 5%, and gives that as a fraction of 1. */
bool number_or_percent(task *t, mpq_t value, bool *in_percent, option_id id);

char *number_fraction(const mpq_t value);

/* The most that the next two write. */
enum { NUMBER_COUNT_BYTES = 20, NUMBER_SHORT_BYTES = 2 * NUMBER_COUNT_BYTES + 2 };

/* These write no NUL, and return where they stop. The fraction must be one that number_is_short. */
char *number_put_count(char *at, uint64_t count);
char *number_put_short(char *at, const mpq_t value);

/* Rounded to this many places, halves away from zero. */
char *number_fixed(const mpq_t value, uint32_t places);

/* At most this many digits and an exponent, for a value that is not 0. */
char *number_scientific(const mpq_t value, uint32_t digits);

/* The shortest decimal that reads back as the nearest double, or 17 digits where none is near. */
char *number_decimal(const mpq_t value);

/* How many places the exact decimal has, or 0 if the value is whole or has no such decimal. */
size_t number_decimal_places(const mpq_t value);

/* A decimal if that is exact within 20 places, and otherwise the fraction. */
char *number_plain(const mpq_t value);

/* The nearest double; infinite past the range. */
double number_nearest(const mpq_t value);

/* Quicker: within a relative 2^-52, except that sizes past 2^1000 become infinite and those below
 * 2^-1000 become 0. */
double number_rough(const mpq_t value);

/* top / bottom, to about 15 digits. */
double number_rough_ratio(const mpz_t top, const mpz_t bottom);

/* The fraction of least denominator, then of least size, within the radius of the centre. */
void number_simplest(mpq_t simplest, const mpq_t centre, const mpq_t radius);

void number_power_of_ten(mpq_t power, int64_t exponent);
void number_set_u64(mpz_t value, uint64_t word);

/* 0 if either is 0, or if it overflows. */
uint64_t number_lcm(uint64_t a, uint64_t b);

/* The size of the value, modulo 2^64. */
uint64_t number_low_word(const mpz_t value);

/* A binary floating-point format: bits of precision, and the exponent of its least bit. */
typedef struct {
    int32_t bits, least;
} binary_format;

extern const binary_format BINARY16, BINARY32, BINARY64;

/* The shortest decimal that rounds to the finite x in the format, and the closest of those. */
void number_shortest(mpq_t value, double x, binary_format format);

static inline size_t number_bytes(const mpq_t value) {
    return (mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value))) * sizeof(mp_limb_t);
}

static inline bool number_is_integer(const mpq_t value) {
    return mpz_size(mpq_denref(value)) == 1 && mpz_getlimbn(mpq_denref(value), 0) == 1;
}

/* It has at most one limb above and one below. */
static inline bool number_is_short(const mpq_t value) {
    return mpz_size(mpq_numref(value)) <= 1 && mpz_size(mpq_denref(value)) == 1;
}

/* value = top / bottom, in lowest terms, for a bottom that is not 0. */
void number_set_ratio(mpq_t value, long top, unsigned long bottom);

/* As mpq_add, mpq_sub, mpq_mul and mpq_div, and quicker where the operands are small. */
void number_sum(mpq_ptr sum, mpq_srcptr a, mpq_srcptr b);
void number_difference(mpq_ptr difference, mpq_srcptr a, mpq_srcptr b);
void number_product(mpq_ptr product, mpq_srcptr a, mpq_srcptr b);
void number_quotient(mpq_ptr quotient, mpq_srcptr a, mpq_srcptr b);

/* sum += a * b, with no gcd where all are integers. */
static inline void number_addmul(mpq_t sum, const mpq_t a, const mpq_t b, mpq_t scratch) {
    if (number_is_integer(sum) && number_is_integer(a) && number_is_integer(b)) {
        mpz_addmul(mpq_numref(sum), mpq_numref(a), mpq_numref(b));
    } else {
        number_product(scratch, a, b);
        number_sum(sum, sum, scratch);
    }
}

/* sum += a, likewise. */
static inline void number_add(mpq_t sum, const mpq_t a) {
    if (number_is_integer(sum) && number_is_integer(a))
        mpz_add(mpq_numref(sum), mpq_numref(sum), mpq_numref(a));
    else
        number_sum(sum, sum, a);
}

/* sum += a, leaving the sum for mpq_canonicalize. Where denominators share large factors, as those
 * of one solution do, this saves the slow gcd of every step. */
void number_gather(mpq_t sum, const mpq_t a);

/* difference = a - b, likewise. */
static inline void number_subtract(mpq_t difference, const mpq_t a, const mpq_t b) {
    if (number_is_integer(difference) && number_is_integer(a) && number_is_integer(b))
        mpz_sub(mpq_numref(difference), mpq_numref(a), mpq_numref(b));
    else
        number_difference(difference, a, b);
}

/* value = a * times / over. */
void number_scale(mpq_t value, const mpq_t a, size_t times, size_t over);

/* value = 1 - a. */
void number_complement(mpq_t value, const mpq_t a);

/* common = lcm(common, the denominator of the value). */
void number_widen(mpz_t common, const mpq_t value);

/* whole = value * common, where the value's denominator divides common. */
void number_over(mpz_t whole, const mpq_t value, const mpz_t common);

#endif
