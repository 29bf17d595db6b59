/* The decimal that a binary float stands for. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "number/binary.h"

const binary_format BINARY16 = {11, -24};
const binary_format BINARY32 = {24, -149};
const binary_format BINARY64 = {53, -1074};

/* ---- In floating point ---- */

const double EXACT_POWER[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* x * 10^exponent, for an exponent of at most EXACT_POWERS in size. Within a relative 2^-102. */
static twofold shift_once(twofold x, int32_t exponent) {
    if (exponent >= 0)
        return twofold_multiply(x, (twofold){EXACT_POWER[exponent], 0});
    const double power = EXACT_POWER[-exponent];
    const double quotient = x.high / power;
    const twofold back = twofold_product(quotient, power);
    return (twofold){quotient, (x.high - back.high - back.low + x.low) / power};
}

twofold decimal_shift_far(double x, int32_t exponent) {
    twofold value = {x, 0};
    while (exponent != 0) {
        const int32_t part = LESSER(GREATER(exponent, -EXACT_POWERS), EXACT_POWERS);
        value = shift_once(value, part);
        value = twofold_sum(value.high, value.low);
        exponent -= part;
    }
    return value;
}

/* The nearest whole number to a value from 0 to 2^51. */
static inline double nearest_whole(double value) {
    return value + 0x1p52 - 0x1p52;
}

/* The exponent of the least power of ten that is wider than the gap between floats. */
static inline int32_t first_step(int32_t unit) {
    return (int32_t)(((uint32_t)(unit + 100000) * 30103) / 100000) - 30103 + 1;
}

/* In units of the first step, x is below 2^53 and known to 2^-40, and the numbers that round to it
 * reach from 1/20 to 1/2 either way. So the nearest whole number is the answer if it is in reach,
 * and otherwise the nearest tenth is. False if the choice is too close to call. */
static inline bool find_quickly(decimal *d, double x) {
    const double doubt = 0x1p-30;
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const int32_t unit = (int32_t)(bits >> 52) - 1075;
    const int32_t places = -first_step(unit);
    const uint64_t steps = bits % BIT(52) + BIT(52);
    const twofold scaled = decimal_shift(x, places);
    const double reach = scaled.high / (double)(int64_t)(2 * steps);
    const int64_t below = (int64_t)scaled.high - 2;
    const double part = scaled.high - (double)below + scaled.low;
    const double whole = nearest_whole(part);
    const double tenths = nearest_whole(10 * part);
    const double distance = fabs(part - whole);
    const int64_t is_short = distance < reach; /* a branch would be a toss of a coin */
    d->mantissa =
        (uint64_t)(10 * below + (int64_t)tenths + (-is_short & (int64_t)(10 * whole - tenths)));
    d->exponent = -places - 1;
    if (steps == BIT(52)) /* a power of two has a nearer neighbour below */
        return distance < reach / 2 - doubt;
    if (fabs(distance - reach) <= doubt)
        return false;
    /* Half-way between tenths goes to the even one, if nothing has been rounded on the way. */
    return fabs(10 * part - tenths) < 0.5 - doubt ||
           (places >= 0 && places <= EXACT_POWERS && unit + __builtin_ctzll(steps) + places >= -46);
}

/* ---- In words ---- */

static const uint64_t POWER_OF_FIVE[EXACT_POWERS + 1] = {1,
                                                         5,
                                                         25,
                                                         125,
                                                         625,
                                                         3125,
                                                         15625,
                                                         78125,
                                                         390625,
                                                         1953125,
                                                         9765625,
                                                         48828125,
                                                         244140625,
                                                         1220703125,
                                                         6103515625,
                                                         30517578125,
                                                         152587890625,
                                                         762939453125,
                                                         3814697265625,
                                                         19073486328125,
                                                         95367431640625,
                                                         476837158203125,
                                                         2384185791015625};

/* The same choice, made exactly, for the usual sizes from about 10^-7 to 10^15. In units of the
 * first step, x is steps * 5^places / 2^shift, and what rounds to it reaches 5^places / 2 of those
 * last parts either way. One product modulo 2^64 gives the bits around the point, and a double
 * gives the rest. */
static inline bool find_in_words(decimal *d, double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const int32_t unit = (int32_t)(bits >> 52) - 1075;
    const int32_t places = -first_step(unit);
    if (places < 1 || places > EXACT_POWERS || bits % BIT(52) == 0)
        return false;
    const int32_t shift = -unit - places;
    const uint64_t power = POWER_OF_FIVE[places];
    const uint64_t below = (uint64_t)(int64_t)(x * EXACT_POWER[places]) - 2;
    const uint64_t part = (bits % BIT(52) + BIT(52)) * power - (below << shift);
    const uint64_t half = BIT(shift - 1);
    const uint64_t whole = (part + half) >> shift;
    const uint64_t tenths = (10 * part + half - 1 + (10 * part >> shift & 1)) >> shift;
    const uint64_t is_short = 2 * (part - (whole << shift)) + power < 2 * power;
    d->mantissa = 10 * below + tenths + (-is_short & (10 * whole - tenths));
    d->exponent = -places - 1;
    return true;
}

/* ---- In rationals ---- */

/* Sets low and high to the ends of the numbers that round to x > 0, and says if they are included.
 */
static bool rounding_interval(mpq_t low, mpq_t high, double x, binary_format format) {
    const int32_t unit = GREATER(ilogb(x) + 1 - format.bits, format.least);
    const uint64_t steps = (uint64_t)ldexp(x, -unit);
    const bool narrow_below = steps == UINT64_C(1) << (format.bits - 1) && unit > format.least;
    mpq_ptr ends[2] = {low, high};
    const uint64_t quarters[2] = {4 * steps - (narrow_below ? 1 : 2), 4 * steps + 2};
    for (size_t i = 0; i < 2; i++) {
        mpq_set_ui(ends[i], 0, 1);
        number_set_u64(mpq_numref(ends[i]), quarters[i]);
        if (unit >= 2)
            mpq_mul_2exp(ends[i], ends[i], (mp_bitcnt_t)(unit - 2));
        else
            mpq_div_2exp(ends[i], ends[i], (mp_bitcnt_t)(2 - unit));
    }
    return steps % 2 == 0;
}

/* Sets quotient and rest to those of value / step, both over the divisor. */
static void divide(mpz_t quotient, mpz_t rest, mpz_t divisor, const mpq_t value, const mpq_t step) {
    mpz_mul(rest, mpq_numref(value), mpq_denref(step));
    mpz_mul(divisor, mpq_denref(value), mpq_numref(step));
    mpz_fdiv_qr(quotient, rest, rest, divisor);
}

/* For x > 0. */
static decimal find_exactly(double x, binary_format format) {
    mpq_t value, low, high, step;
    mpz_t first, last, nearest, rest, divisor;
    mpq_inits(value, low, high, step, NULL);
    mpq_set_d(value, x);
    mpz_inits(first, last, nearest, rest, divisor, NULL);
    const bool closed = rounding_interval(low, high, x, format);
    /* The first step is wider than the interval, so at most one of its multiples lies inside. */
    int32_t exponent = first_step(GREATER(ilogb(x) + 1 - format.bits, format.least));
    for (;; exponent--) {
        number_power_of_ten(step, exponent);
        divide(first, rest, divisor, low, step);
        mpz_add_ui(first, first, !closed || mpz_sgn(rest) != 0);
        divide(last, rest, divisor, high, step);
        mpz_sub_ui(last, last, !closed && mpz_sgn(rest) == 0);
        if (mpz_cmp(first, last) <= 0)
            break;
    }
    divide(nearest, rest, divisor, value, step);
    mpz_mul_2exp(rest, rest, 1);
    const int side = mpz_cmp(rest, divisor);
    mpz_add_ui(nearest, nearest, side > 0 || (side == 0 && mpz_odd_p(nearest)));
    const uint64_t mantissa =
        LESSER(GREATER(number_low_word(nearest), number_low_word(first)), number_low_word(last));
    mpq_clears(value, low, high, step, NULL);
    mpz_clears(first, last, nearest, rest, divisor, NULL);
    return (decimal){mantissa, exponent};
}

decimal decimal_of_double(double x) {
    decimal d;
    if (find_in_words(&d, x))
        return d;
    return decimal_is_in_range(x) && find_quickly(&d, x) ? d : find_exactly(x, BINARY64);
}

void decimal_value(mpq_t value, decimal d) {
    mpz_t mantissa;
    mpz_init(mantissa);
    number_set_u64(mantissa, d.mantissa);
    number_power_of_ten(value, d.exponent);
    mpz_mul(mpq_numref(value), mpq_numref(value), mantissa);
    mpq_canonicalize(value);
    mpz_clear(mantissa);
}

void number_shortest(mpq_t value, double x, binary_format format) {
    decimal_value(value, x == 0 ? (decimal){0, 0} : find_exactly(fabs(x), format));
    if (x < 0)
        mpq_neg(value, value);
}
