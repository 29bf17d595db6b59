/* The decimal that a binary float stands for. */
#include <math.h>

#include "base/memory.h"
#include "number/number.h"

const binary_format BINARY16 = {11, -24};
const binary_format BINARY32 = {24, -149};
const binary_format BINARY64 = {53, -1074};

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

void number_shortest(mpq_t value, double x, binary_format format) {
    mpq_set_d(value, fabs(x));
    if (x == 0)
        return;
    mpq_t low, high, step;
    mpz_t first, last, nearest, rest, divisor;
    mpq_inits(low, high, step, NULL);
    mpz_inits(first, last, nearest, rest, divisor, NULL);
    const bool closed = rounding_interval(low, high, fabs(x), format);
    /* The first step is wider than the interval, so at most one of its multiples lies inside. */
    const int32_t unit = GREATER(ilogb(x) + 1 - format.bits, format.least);
    for (int64_t exponent = (int64_t)floor(unit * 0.30103) + 1;; exponent--) {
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
    mpq_set_z(value, mpz_cmp(nearest, first) < 0  ? first
                     : mpz_cmp(nearest, last) > 0 ? last
                                                  : nearest);
    mpq_mul(value, value, step);
    if (x < 0)
        mpq_neg(value, value);
    mpq_clears(low, high, step, NULL);
    mpz_clears(first, last, nearest, rest, divisor, NULL);
}
