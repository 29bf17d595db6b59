#include "number/cells.h"

#include <assert.h>
#include <math.h>

#include "base/memory.h"
#include "number/binary.h"

#define NUMERATOR_BOUND (UINT64_C(1) << 50)
enum { DENOMINATOR_BOUND = 1 << 30 };

/* The fields of a DECIMAL's tag. */
enum { EXPONENT_BITS = 10, EXPONENT_BIAS = 512, LOW_BITS = 20, LOW_SHIFT = 32 - LOW_BITS };

/* x * 10^exponent, with one rounding up to 10^22 and two beyond. */
static double shift(double x, int32_t exponent) {
    assert(exponent >= -2 * EXACT_POWERS && exponent <= 2 * EXACT_POWERS);
    if (exponent > EXACT_POWERS)
        return x * EXACT_POWER[EXACT_POWERS] * EXACT_POWER[exponent - EXACT_POWERS];
    if (exponent < -EXACT_POWERS)
        return x / EXACT_POWER[EXACT_POWERS] / EXACT_POWER[-exponent - EXACT_POWERS];
    return exponent >= 0 ? x * EXACT_POWER[exponent] : x / EXACT_POWER[-exponent];
}

static inline void set_tag(cells *c, size_t i, uint32_t tag) {
    const bool tagged = atomic_load_explicit(&c->tagged, memory_order_relaxed);
    if (tag && !tagged)
        atomic_store_explicit(&c->tagged, true, memory_order_relaxed);
    if (tag || tagged)
        c->tags[i] = tag;
}

bool cells_init(task *t, cells *c, size_t count) {
    *c = (cells){.count = count};
    if (count <= SIZE_MAX / sizeof *c->near) {
        c->near = mem_large(count * sizeof *c->near);
        c->tags = mem_large(count * sizeof *c->tags);
    }
    if (c->near && c->tags)
        return true;
    cells_clear(c);
    return task_fail(t, RTMX_NO_MEMORY, "out of memory: %zu payoffs need %zu MB", count,
                     count / 1000 * 12 / 1000 + 1);
}

void cells_clear(cells *c) {
    mem_free_large(c->near, c->count * sizeof *c->near);
    mem_free_large(c->tags, c->count * sizeof *c->tags);
    mem_free_rationals(c->big, c->bigs);
    *c = (cells){0};
}

/* The size of the numerator of a FRACTION. Two roundings move it by less than 1/4. */
static uint64_t numerator_of(const cells *c, size_t i) {
    return (uint64_t)(int64_t)(fabs(c->near[i]) * ((cells_tag(c, i) >> 2) + 1) + 0.5);
}

static int32_t exponent_of(uint32_t tag) {
    return (int32_t)(tag >> 2 & (BIT(EXPONENT_BITS) - 1)) - EXPONENT_BIAS;
}

/* The estimate of a DECIMAL's mantissa is out by less than 2^14, which the low bits put right. */
static uint64_t mantissa_of(const cells *c, size_t i) {
    const int32_t places = -exponent_of(cells_tag(c, i));
    const double size = fabs(c->near[i]);
    const uint64_t estimate = (uint64_t)(places >= -2 * EXACT_POWERS && places <= 2 * EXACT_POWERS
                                             ? shift(size, places)
                                             : decimal_shift(size, places).high);
    const uint64_t half = BIT(LOW_BITS - 1);
    return estimate - half +
           (((cells_tag(c, i) >> LOW_SHIFT) - estimate + half) & (BIT(LOW_BITS) - 1));
}

void cells_get(mpq_t value, const cells *c, size_t i) {
    const uint32_t tag = cells_tag(c, i);
    switch (tag & 3) {
    case CELL_BIG:
        mpq_set(value, c->big[tag >> 2]);
        return;
    case CELL_BINARY:
        number_shortest(value, c->near[i], BINARY64);
        return;
    case CELL_DECIMAL:
        decimal_value(value, (decimal){mantissa_of(c, i), exponent_of(tag)});
        break;
    default:
        number_set_u64(mpq_numref(value), numerator_of(c, i));
        mpz_set_ui(mpq_denref(value), (tag >> 2) + 1);
        if (tag)
            mpq_canonicalize(value);
    }
    if (c->near[i] < 0)
        mpq_neg(value, value);
}

/* The double is multiplied back in twice the precision, and compared with the whole number. */
double cells_tail(const cells *c, size_t i) {
    const uint32_t tag = cells_tag(c, i);
    const double size = fabs(c->near[i]);
    const double sign = c->near[i] < 0 ? -1 : 1;
    if ((tag & 3) == CELL_FRACTION) {
        const double denominator = (tag >> 2) + 1;
        const twofold back = twofold_product(size, denominator);
        return sign * ((double)(int64_t)numerator_of(c, i) - back.high - back.low) / denominator;
    }
    if ((tag & 3) == CELL_DECIMAL) {
        const twofold back = decimal_shift(size, -exponent_of(tag));
        const uint64_t whole = (uint64_t)back.high;
        const double missed = (double)(int64_t)(mantissa_of(c, i) - whole);
        return (missed - (back.high - (double)whole) - back.low) / back.high * c->near[i];
    }
    mpq_t value;
    mpq_init(value);
    cells_get(value, c, i);
    const double tail = number_less_double(value, c->near[i]);
    mpq_clear(value);
    return tail;
}

void cells_get_scaled(mpq_t value, const cells *c, size_t i, uint64_t common) {
    if (common && fabs(c->near[i]) * (double)common < 0x1p62) {
        const uint64_t residue = cells_residue(c, i, (cells_common){common, 0});
        number_set_u64(mpq_numref(value), c->near[i] < 0 ? 0 - residue : residue);
        mpz_set_ui(mpq_denref(value), 1);
        if (c->near[i] < 0)
            mpq_neg(value, value);
        return;
    }
    cells_get(value, c, i);
    if (common) {
        mpz_t factor;
        mpz_init(factor);
        number_set_u64(factor, common);
        mpz_mul(mpq_numref(value), mpq_numref(value), factor);
        mpz_clear(factor);
        mpq_canonicalize(value);
    }
}

void cells_set(cells *c, size_t i, const mpq_t value) {
    c->near[i] = number_rough(value);
    if (mpz_sizeinbase(mpq_numref(value), 2) <= 50 &&
        mpz_cmp_ui(mpq_denref(value), DENOMINATOR_BOUND) <= 0) {
        set_tag(c, i, (uint32_t)(mpz_get_ui(mpq_denref(value)) - 1) << 2);
        return;
    }
    set_tag(c, i, (uint32_t)c->bigs << 2 | CELL_BIG);
    mpq_ptr big = *MEM_PUSH(c->big, c->bigs);
    mpq_init(big);
    mpq_set(big, value);
}

void cells_subtract(mpq_t difference, const cells *c, size_t i, size_t j) {
    const double below_i = (cells_tag(c, i) >> 2) + 1;
    const double below_j = (cells_tag(c, j) >> 2) + 1;
    const double below = below_i * below_j;
    if (((cells_tag(c, i) | cells_tag(c, j)) & 3) == CELL_FRACTION &&
        (fabs(c->near[i]) + fabs(c->near[j]) + 1) * below < 0x1p52) {
        /* Every product here is a whole number that a double holds exactly. */
        mpz_set_d(mpq_numref(difference),
                  copysign((double)numerator_of(c, i), c->near[i]) * below_j -
                      copysign((double)numerator_of(c, j), c->near[j]) * below_i);
        mpz_set_d(mpq_denref(difference), below);
        if (below > 1)
            mpq_canonicalize(difference);
        return;
    }
    mpq_t other;
    mpq_init(other);
    cells_get(difference, c, i);
    cells_get(other, c, j);
    mpq_sub(difference, difference, other);
    mpq_clear(other);
}

void cells_swap(cells *c, size_t i, size_t j) {
    const double near = c->near[i];
    const uint32_t tag = cells_tag(c, i);
    cells_copy(c, i, c, j);
    c->near[j] = near;
    set_tag(c, j, tag);
}

void cells_copy(cells *c, size_t to, const cells *source, size_t from) {
    c->near[to] = source->near[from];
    set_tag(c, to, cells_tag(source, from));
}

void cells_take_big(cells *c, cells *from) {
    c->big = from->big;
    c->bigs = from->bigs;
    from->big = NULL;
    from->bigs = 0;
}

int32_t cells_compare(const cells *c, size_t i, size_t j) {
    const double x = c->near[i];
    const double y = c->near[j];
    if (fabs(x - y) > (fabs(x) + fabs(y)) * 0x1p-50 + 0x1p-990)
        return ORDER(x, y);
    if (cells_alike(c, i, j))
        return 0;
    if (isfinite(x - y)) { /* and then it is exact, or below the allowance */
        const double gap = x - y + (cells_tail(c, i) - cells_tail(c, j));
        if (fabs(gap) > (fabs(x) + fabs(y)) * 0x1p-90 + 0x1p-980)
            return ORDER(gap, 0);
    }
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    cells_get(a, c, i);
    cells_get(b, c, j);
    const int order = mpq_cmp(a, b);
    mpq_clears(a, b, NULL);
    return ORDER(order, 0);
}

static inline uint64_t wrapped_power_of_ten(int32_t exponent) {
    const uint64_t most = UINT64_C(10000000000000000000);
    uint64_t power = 1;
    for (; exponent >= 19; exponent -= 19)
        power *= most;
    return power * (uint64_t)(int64_t)EXACT_POWER[exponent];
}

/* 0 if it is not at hand, or does not fit. */
static uint64_t denominator_of(const cells *c, uint32_t tag) {
    switch (tag & 3) {
    case CELL_FRACTION:
        return (tag >> 2) + 1;
    case CELL_DECIMAL:
        return exponent_of(tag) < -19 ? 0 : wrapped_power_of_ten(GREATER(-exponent_of(tag), 0));
    case CELL_BIG:
        return mpz_sizeinbase(mpq_denref(c->big[tag >> 2]), 2) > 64
                   ? 0
                   : number_low_word(mpq_denref(c->big[tag >> 2]));
    default:
        return 0;
    }
}

static inline void widen(cells_common *common, const cells *c, size_t first, size_t count,
                         bool use_places) {
    if (!atomic_load(&c->tagged))
        return;
    uint32_t seen[64] = {0};
    for (size_t i = first; i < first + count && common->word; i++) {
        const bool is_decimal = (c->tags[i] & 3) == CELL_DECIMAL;
        const uint32_t tag = c->tags[i] & (is_decimal ? BIT(LOW_SHIFT) - 1 : UINT32_MAX);
        uint32_t *slot = &seen[tag * 0x9E3779B1U >> 26];
        if (*slot == tag)
            continue;
        *slot = tag;
        if (is_decimal && use_places)
            common->places = GREATER(common->places, -exponent_of(tag));
        else
            common->word = number_lcm(common->word, denominator_of(c, tag));
    }
}

void cells_denominator(uint64_t *common, const cells *c, size_t first, size_t count) {
    cells_common whole = {*common, 0};
    widen(&whole, c, first, count, false);
    *common = whole.word;
}

void cells_long_denominator(cells_common *common, const cells *c, size_t first, size_t count) {
    widen(common, c, first, count, true);
}

/* A view of a word with this sign, in limbs that the caller provides. */
static mpz_srcptr view_word(mpz_t view, mp_limb_t limbs[2], uint64_t size, bool negative) {
    limbs[0] = (mp_limb_t)size;
    limbs[1] = (mp_limb_t)(size >> 32 >> (GMP_NUMB_BITS - 32));
    return mpz_roinit_n(view, limbs, negative ? -2 : 2);
}

void cells_common_value(mpz_t value, cells_common common) {
    mp_limb_t limbs[2];
    mpz_t view;
    mpz_ui_pow_ui(value, 10, (unsigned long)common.places);
    mpz_mul(value, value, view_word(view, limbs, common.word, false));
}

/* The size of a number times a common denominator is its numerator times these. */
static inline cells_common cofactor(const cells *c, uint32_t tag, cells_common common) {
    if ((tag & 3) == CELL_DECIMAL && exponent_of(tag) + common.places >= 0)
        return (cells_common){common.word, exponent_of(tag) + common.places};
    const uint64_t denominator = denominator_of(c, tag);
    return (cells_common){denominator > 1 ? common.word / denominator : common.word, common.places};
}

/* Its size, modulo 2^64. */
static inline uint64_t numerator_word(const cells *c, size_t i, uint32_t tag) {
    if ((tag & 3) == CELL_BIG)
        return number_low_word(mpq_numref(c->big[tag >> 2]));
    return (tag & 3) == CELL_DECIMAL ? mantissa_of(c, i) : numerator_of(c, i);
}

uint64_t cells_residue(const cells *c, size_t i, cells_common common) {
    const uint32_t tag = cells_tag(c, i);
    const cells_common factor = cofactor(c, tag, common);
    const uint64_t size =
        numerator_word(c, i, tag) * factor.word * wrapped_power_of_ten(factor.places);
    return c->near[i] < 0 ? 0 - size : size;
}

void cells_get_whole(mpz_t whole, const cells *c, size_t i, cells_common common) {
    const uint32_t tag = cells_tag(c, i);
    mp_limb_t limbs[2];
    mpz_t view;
    cells_common_value(whole, cofactor(c, tag, common));
    mpz_mul(whole, whole,
            (tag & 3) == CELL_BIG
                ? mpq_numref(c->big[tag >> 2])
                : view_word(view, limbs, numerator_word(c, i, tag), c->near[i] < 0));
}

/* The whole number that has this residue modulo 2^64, and is within 2^62 of an estimate. */
static void set_by_residue(mpz_t whole, double estimate, uint64_t residue) {
    mpz_set_d(whole, estimate);
    const uint64_t missed = residue - cells_word(whole);
    mp_limb_t limbs[2];
    mpz_t view;
    mpz_add(whole, whole, view_word(view, limbs, missed >> 63 ? 0 - missed : missed, missed >> 63));
}

/* Doubles give a sum of up to 64 cells to within 2^-46 of the sum of their sizes. */
void cells_sum_scaled(mpq_t sum, const cells *c, size_t first, size_t count, cells_common common,
                      double rough) {
    double near = 0, size = 0;
    for (size_t i = first; i < first + count; i++) {
        near += c->near[i];
        size += fabs(c->near[i]);
    }
    mpq_set_ui(sum, 0, 1);
    if (common.word && rough < 0x1p900 && size * rough < 0x1p44) {
        mpz_set_d(mpq_numref(sum), round(near * rough));
    } else if (common.word && rough < 0x1p900 && size * rough < 0x1p107) {
        uint64_t residue = 0;
        for (size_t i = first; i < first + count; i++)
            residue += cells_residue(c, i, common);
        set_by_residue(mpq_numref(sum), near * rough, residue);
    } else {
        mpq_t term;
        mpq_init(term);
        for (size_t i = first; i < first + count; i++) {
            if (common.word)
                cells_get_whole(mpq_numref(term), c, i, common);
            else
                cells_get(term, c, i);
            number_add(sum, term);
        }
        mpq_clear(term);
    }
}

/* Doubles give the difference to within 2^-49 of the sizes, and the residues put that right. */
void cells_subtract_whole(mpz_t difference, const cells *c, size_t i, size_t j, cells_common common,
                          double rough) {
    if (rough < 0x1p900 && (fabs(c->near[i]) + fabs(c->near[j])) * rough < 0x1p110) {
        set_by_residue(difference, (c->near[i] - c->near[j]) * rough,
                       cells_residue(c, i, common) - cells_residue(c, j, common));
        return;
    }
    mpz_t other;
    mpz_init(other);
    cells_get_whole(difference, c, i, common);
    cells_get_whole(other, c, j, common);
    mpz_sub(difference, difference, other);
    mpz_clear(other);
}

void cells_subtract_scaled(mpq_t difference, const cells *c, size_t i, size_t j,
                           cells_common common, double rough) {
    if (common.word) {
        cells_subtract_whole(mpq_numref(difference), c, i, j, common, rough);
        mpz_set_ui(mpq_denref(difference), 1);
    } else {
        cells_subtract(difference, c, i, j);
    }
}

static inline void put_fraction(cells *c, size_t i, bool negative, uint64_t top, uint64_t bottom) {
    c->near[i] = (double)(negative ? -(int64_t)top : (int64_t)top) / (double)(int64_t)bottom;
    if (bottom > 1)
        set_tag(c, i, (uint32_t)(bottom - 1) << 2);
}

static inline bool is_fraction(decimal d) {
    return d.exponent >= -9 && d.exponent <= 0 && d.mantissa < NUMERATOR_BOUND;
}

static inline uint32_t decimal_tag(decimal d) {
    return (uint32_t)d.mantissa << LOW_SHIFT | (uint32_t)(d.exponent + EXPONENT_BIAS) << 2 |
           CELL_DECIMAL;
}

bool cells_put_decimal(cells *c, size_t i, bool negative, uint64_t mantissa, int32_t exponent) {
    if (mantissa == 0)
        return true;
    if (mantissa % 10000 == 0 && exponent <= -4)
        return cells_put_decimal(c, i, negative, mantissa / 10000, exponent + 4);
    for (; exponent < 0 && mantissa % 10 == 0; exponent++)
        mantissa /= 10;
    if (exponent < -CELL_QUICK_EXPONENT || exponent > CELL_QUICK_EXPONENT)
        return false;
    if (is_fraction((decimal){mantissa, exponent})) {
        put_fraction(c, i, negative, mantissa, (uint64_t)(int64_t)EXACT_POWER[-exponent]);
        return true;
    }
    const double size = shift((double)mantissa, exponent);
    c->near[i] = negative ? -size : size;
    set_tag(c, i, decimal_tag((decimal){mantissa, exponent}));
    return true;
}

/* Takes up to 15 zeros off the end, with no branch to mispredict. */
static inline decimal trim(decimal d) {
    static const uint64_t powers[] = {100000000, 10000, 100, 10};
#pragma GCC unroll 4
    for (int32_t k = 0; k < 4; k++) {
        const bool zeros = d.mantissa % powers[k] == 0;
        d.mantissa = zeros ? d.mantissa / powers[k] : d.mantissa;
        d.exponent += zeros * (8 >> k);
    }
    return d;
}

/* The double itself is the nearest to its decimal. One with few digits may be a FRACTION. */
static void put_double(cells *c, size_t i, double x) {
    c->near[i] = x;
    if (!decimal_is_in_range(fabs(x))) {
        set_tag(c, i, CELL_BINARY);
        return;
    }
    decimal d = decimal_of_double(fabs(x));
    if (d.mantissa % 1000 == 0)
        d = trim(d);
    if (is_fraction(d))
        set_tag(c, i, ((uint32_t)EXACT_POWER[-d.exponent] - 1) << 2);
    else
        set_tag(c, i, decimal_tag(d));
}

/* A narrower float, whose decimal doubles can test. */
static bool put_narrow(cells *c, size_t i, double x, binary_format format) {
    const double size = fabs(x);
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const bool lopsided = bits << 12 == 0; /* a power of two has a nearer neighbour below */
    const int32_t magnitude = (int32_t)(bits >> 52) - 1022;
    const int32_t unit = GREATER(magnitude - format.bits, format.least);
    /* As in number_shortest, start from a step that is wider than the gap between floats. */
    int32_t exponent = (int32_t)(unit * 0.30103 + 400) - 399;
    const double reach = ldexp(lopsided ? 0.25 : 0.5, unit);
    for (; exponent <= 0 && exponent >= -EXACT_POWERS; exponent--) {
        const double scaled = size * EXACT_POWER[-exponent];
        const int64_t mantissa = (int64_t)(scaled + 0.5);
        const double back = (double)mantissa / EXACT_POWER[-exponent];
        if (fabs(scaled - (double)mantissa) > 0.4999)
            break;
        if (fabs(back - size) < reach)
            return cells_put_decimal(c, i, x < 0, (uint64_t)mantissa, exponent);
        if (lopsided || fabs(back - size) == reach)
            break;
    }
    return false;
}

bool cells_put_binary(cells *c, size_t i, double x, binary_format format) {
    if (fabs(x) < (double)BIT(LESSER(format.bits, 50)) && (double)(int64_t)x == x)
        c->near[i] = (double)(int64_t)x;
    else if (format.bits == BINARY64.bits)
        put_double(c, i, x);
    else
        return put_narrow(c, i, x, format);
    return true;
}

static bool ends_token(const char *at, const char *end) {
    return at == end || cells_is_separator(*at);
}

/* Goes on from the digits `whole`, which lie between start and at. */
const char *cells_put_rest(cells *c, size_t i, bool negative, uint64_t whole, const char *start,
                           const char *at, const char *end) {
    ptrdiff_t digits = at - start;
    if (at < end && *at == '/') {
        uint64_t bottom = 0;
        const char *stop = cells_add_digits(&bottom, at + 1, end);
        if (digits == 0 || digits > 15 || stop - at > 10 || bottom == 0 || !ends_token(stop, end))
            return NULL;
        put_fraction(c, i, negative, whole, bottom);
        return stop;
    }
    ptrdiff_t places = 0;
    if (at < end && *at == '.') {
        const char *point = ++at;
        if (whole == 0 && digits == 1) {
            while (at < end && *at == '0')
                at++;
            digits = at == point ? 0 : point - at;
        }
        at = cells_add_digits(&whole, at, end);
        places = at - point;
        digits += places;
    }
    if (digits > 19 || places > 99 || (digits == 0 && at - start < 2))
        return NULL;
    int32_t exponent = 0;
    if (end - at > 1 && (*at | 32) == 'e') {
        const bool down = at[1] == '-';
        const char *first = at + 1 + (down || at[1] == '+');
        uint64_t size = 0;
        at = cells_add_digits(&size, first, end);
        if (at == first || at - first > 3)
            return NULL;
        exponent = down ? -(int32_t)size : (int32_t)size;
    }
    return ends_token(at, end) &&
                   cells_put_decimal(c, i, negative, whole, exponent - (int32_t)places)
               ? at
               : NULL;
}
