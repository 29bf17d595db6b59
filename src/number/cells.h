/* A large array of exact numbers in 12 bytes each, or 8 for integers.
 *
 * near[i] is a double within a relative 2^-51 of the number (see number_rough for the ends of the
 * range), and tags[i] holds what more is needed to recover it. The tag's two low bits say how:
 *
 *   FRACTION  the rest is the denominator less 1; the numerator, below 2^50, is near * denominator
 *   DECIMAL   10 bits of exponent, and the low 20 bits of a mantissa whose high bits come from near
 *   BINARY    the number is the shortest decimal that rounds to near, which is tiny or huge
 *   BIG       the rest is a position in `big`
 */
#ifndef RTMX_NUMBER_CELLS_H
#define RTMX_NUMBER_CELLS_H

#include <stdatomic.h>
#include <string.h>

#include "base/text.h"
#include "number/number.h"

enum { CELL_FRACTION, CELL_DECIMAL, CELL_BINARY, CELL_BIG };
enum { CELL_QUICK_EXPONENT = 44, CELL_BYTES = 12 };

typedef struct {
    size_t count;
    double *near;
    uint32_t *tags;     /* read them with cells_tag */
    atomic_bool tagged; /* until then they are all 0, and their pages cost nothing */
    mpq_t *big;
    size_t bigs;
} cells;

static inline uint32_t cells_tag(const cells *c, size_t i) {
    return atomic_load_explicit(&c->tagged, memory_order_relaxed) ? c->tags[i] : 0;
}

/* All zero. Fails if there is not the memory. */
bool cells_init(task *t, cells *c, size_t count);
void cells_clear(cells *c);

void cells_get(mpq_t value, const cells *c, size_t i);
/* The number less near[i], which must be finite. The error is below 2^-96 of the number, or below
 * 2^-999. */
double cells_tail(const cells *c, size_t i);
/* The number times a common denominator from cells_denominator, or times 1 if that is 0. */
void cells_get_scaled(mpq_t value, const cells *c, size_t i, uint64_t common);
void cells_set(cells *c, size_t i, const mpq_t value);
/* Cell i less cell j. */
void cells_subtract(mpq_t difference, const cells *c, size_t i, size_t j);
void cells_swap(cells *c, size_t i, size_t j);

/* A big number stays with the source, so that is `c` itself or is given to cells_take_big. */
void cells_copy(cells *c, size_t to, const cells *source, size_t from);

/* Moves the big numbers to an array that has none, and whose cells were copied from the other. */
void cells_take_big(cells *c, cells *from);
int32_t cells_compare(const cells *c, size_t i, size_t j);

static inline int32_t cells_sign(const cells *c, size_t i) {
    return (cells_tag(c, i) & 3) == CELL_BIG ? mpq_sgn(c->big[cells_tag(c, i) >> 2])
                                             : (c->near[i] > 0) - (c->near[i] < 0);
}

/* Equal cells may differ in form, so false decides nothing. */
static inline bool cells_alike(const cells *c, size_t i, size_t j) {
    return c->near[i] == c->near[j] && cells_tag(c, i) == cells_tag(c, j);
}

/* Widens *common to a multiple of the denominators of a range. It becomes 0 if that overflows. */
void cells_denominator(uint64_t *common, const cells *c, size_t first, size_t count);

/* A common denominator that may be past 64 bits: word * 10^places. There is none if the word is 0.
 */
typedef struct {
    uint64_t word;
    int32_t places;
} cells_common;

/* Likewise, but it takes the decimals' denominators into the places. */
void cells_long_denominator(cells_common *common, const cells *c, size_t first, size_t count);
void cells_common_value(mpz_t value, cells_common common);

/* Modulo 2^64. */
static inline uint64_t cells_word(const mpz_t value) {
    return mpz_sgn(value) < 0 ? 0 - number_low_word(value) : number_low_word(value);
}

/* The number times a common denominator. */
void cells_get_whole(mpz_t whole, const cells *c, size_t i, cells_common common);

/* The number times a common denominator, modulo 2^64. */
uint64_t cells_residue(const cells *c, size_t i, cells_common common);

/* Cell i less cell j, times a common denominator, which `rough` gives to a relative 2^-51. */
void cells_subtract_whole(mpz_t difference, const cells *c, size_t i, size_t j, cells_common common,
                          double rough);

/* The same, which needs no gcd, or the plain difference if there is no common denominator. */
void cells_subtract_scaled(mpq_t difference, const cells *c, size_t i, size_t j,
                           cells_common common, double rough);

/* Likewise, the sum of up to 64 consecutive cells. */
void cells_sum_scaled(mpq_t sum, const cells *c, size_t first, size_t count, cells_common common,
                      double rough);

/* The functions below fill a cell that is still zero, and several threads may call them at once.
 * They fail on a number that needs cells_set. */

/* mantissa * 10^exponent, for a mantissa below 10^19. */
bool cells_put_decimal(cells *c, size_t i, bool negative, uint64_t mantissa, int32_t exponent);

/* The shortest decimal of a finite float. This never fails for BINARY64. */
bool cells_put_binary(cells *c, size_t i, double x, binary_format format);

const char *cells_put_rest(cells *c, size_t i, bool negative, uint64_t whole, const char *start,
                           const char *at, const char *end);

static inline bool cells_is_separator(char c) {
    return (uint8_t)c <= ' ' || c == ',';
}

/* Appends the digits at `at` to a number, modulo 2^64, and returns where they stop. It takes up to
 * eight at once, so that no branch depends on how many a short number has. */
static inline const char *cells_add_digits(uint64_t *value, const char *at, const char *end) {
    static const uint32_t powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    const uint64_t each = UINT64_MAX / 255;
    while (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - at >= 8) {
        uint64_t word = 0;
        memcpy(&word, at, sizeof word);
        word ^= '0' * each;
        const uint64_t others = ((word + 0x76 * each) | word) & 0x80 * each;
        const uint32_t count = others ? (uint32_t)__builtin_ctzll(others) / 8 : 8;
        if (count == 0)
            return at;
        word <<= 64 - 8 * count;
        word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
        word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
        *value = *value * powers[count] + (uint32_t)(word * 10000 + (word >> 32));
        at += count;
        if (count < 8)
            return at;
    }
    for (; at < end && text_is_digit(*at); at++)
        *value = *value * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Reads the number that starts at `at` < end, and must be followed by a separator or the end.
 * Returns where it stops, or NULL. */
static inline const char *cells_put_text(cells *c, size_t i, const char *at, const char *end) {
    const bool negative = *at == '-';
    at += negative;
    const char *start = at;
    uint64_t whole = 0;
    at = cells_add_digits(&whole, at, end);
    if ((size_t)(at - start) - 1 >= 15 || (at < end && !cells_is_separator(*at)))
        return cells_put_rest(c, i, negative, whole, start, at, end);
    c->near[i] = (double)(negative ? -(int64_t)whole : (int64_t)whole);
    return at;
}

#endif
