#include "number/moments.h"

#include <math.h>

void moments_init(moments *m) {
    m->count = 0;
    mpz_init_set_ui(m->denominator, 1);
    mpz_inits(m->sum, m->squares, NULL);
}

void moments_clear(moments *m) {
    mpz_clears(m->denominator, m->sum, m->squares, NULL);
}

static void widen(moments *m, const mpz_t denominator, mpz_t factor) {
    mpz_gcd(factor, m->denominator, denominator);
    mpz_divexact(factor, denominator, factor);
    mpz_mul(m->denominator, m->denominator, factor);
    mpz_mul(m->sum, m->sum, factor);
    mpz_mul(factor, factor, factor);
    mpz_mul(m->squares, m->squares, factor);
}

void moments_add(moments *m, const mpq_t sample, mpz_t scratch) {
    mpz_srcptr whole = mpq_numref(sample);
    if (mpz_cmp(m->denominator, mpq_denref(sample)) != 0) {
        if (!mpz_divisible_p(m->denominator, mpq_denref(sample)))
            widen(m, mpq_denref(sample), scratch);
        mpz_divexact(scratch, m->denominator, mpq_denref(sample));
        mpz_mul(scratch, scratch, whole);
        whole = scratch;
    }
    mpz_add(m->sum, m->sum, whole);
    mpz_addmul(m->squares, whole, whole);
    m->count++;
}

void moments_mean(mpq_t mean, const moments *m) {
    mpz_set(mpq_numref(mean), m->sum);
    mpz_mul_ui(mpq_denref(mean), m->denominator, m->count);
    mpq_canonicalize(mean);
}

void moments_error(mpq_t variance, const moments *m) {
    mpz_mul_ui(mpq_numref(variance), m->squares, m->count);
    mpz_submul(mpq_numref(variance), m->sum, m->sum);
    mpz_mul_ui(mpq_denref(variance), m->denominator, m->count);
    mpz_mul(mpq_denref(variance), mpq_denref(variance), mpq_denref(variance));
    mpz_mul_ui(mpq_denref(variance), mpq_denref(variance), m->count > 1 ? m->count - 1 : 1);
    mpq_canonicalize(variance);
}

void shape_init(sample_shape *s) {
    *s = (sample_shape){0};
    moments_init(&s->joint);
}

void shape_clear(sample_shape *s) {
    moments_clear(&s->joint);
}

void shape_add(sample_shape *s, const mpq_t sample, const mpq_t total, mpq_t spare, mpz_t scratch) {
    const double value = number_rough(sample);
    s->first = s->joint.count ? s->first : value;
    const double offset = value - s->first;
    s->powers[0] += offset;
    s->powers[1] += offset * offset;
    s->powers[2] += offset * offset * offset;
    mpq_set(spare, total);
    number_gather(spare, sample);
    moments_add(&s->joint, spare, scratch);
}

double shape_skew(const sample_shape *s) {
    const double count = (double)s->joint.count;
    const double mean = s->powers[0] / count;
    const double second = s->powers[1] / count - mean * mean;
    const double third = s->powers[2] / count - mean * (3 * second + mean * mean);
    const double skew = third / (second * sqrt(second));
    return isfinite(skew) ? skew : 0;
}
