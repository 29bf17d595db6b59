/* The tolerances of the floating-point engines. In rationals every one is 0.
 *
 * Each is 2^-bits, where the bits are a percentage of the precision. So as the ladder doubles the
 * precision, a tolerance falls below any real gap, while the room between it and the rounding unit
 * grows past any condition number: some rung tells the two apart. That holds only if a quantity
 * that may be exactly 0 is measured against the terms that it came from, and never against itself.
 *
 * The order of the percentages matters, and is asserted. Their values only guide: the rational
 * engines decide, except under ARITH_MPFR, whose answers are as rough as these. The figures in
 * brackets are for doubles. */
#include <assert.h>

enum {
    /* A pivot of the LU factors that is this small beside its column is taken for 0. [2e-12] */
    SINGULAR_PERCENT = 75,
    /* A value or reduced cost this far below 0 is taken for 0. Rows and the objective are scaled to
     * about 1, and the other 30% of the bits are for the condition of the basis. [7e-12] */
    FEASIBLE_PERCENT = 70,
    /* The ratio test takes no smaller pivot, since it may be all error. [2e-9] */
    LEAST_PIVOT_PERCENT = 55,
    /* The dual simplex perturbs the objective by about this much, to break ties. [1e-7] */
    PERTURBATION_PERCENT = 45,
    /* A pivot is computed from its row and from its column. If they agree to fewer bits than one in
     * this many, the updates have decayed and the basis is factored again. [8e-6] */
    AGREEMENT_ONE_BIT_IN = 3,
    /* A subtree's balance this small beside its volume is taken for 0. A price is rounded once for
     * each arc above it, and the other 35% of the bits are for that depth. [6e-11] */
    FOREST_SEARCH_PERCENT = 65,
    /* What MPFR alone forgives when it works out the answer of a forest. */
    FOREST_ANSWER_PERCENT = 50
};

static_assert(LEAST_PIVOT_PERCENT < SINGULAR_PERCENT,
              "the factors must accept a pivot that the ratio test took");
static_assert(LEAST_PIVOT_PERCENT < FEASIBLE_PERCENT, "a pivot must stand clear of the noise");
static_assert(PERTURBATION_PERCENT < FEASIBLE_PERCENT,
              "a perturbation within the tolerance would break no tie");
static_assert(FOREST_ANSWER_PERCENT < FOREST_SEARCH_PERCENT,
              "the answer must forgive what the search let pass");

static inline int32_t tolerance_bits(num_setting precision, uint32_t percent) {
    return (int32_t)(precision * percent / 100);
}

static inline void num_set_tolerance(num *x, num_setting precision, uint32_t percent) {
    num_set_d(x, NUM_EXACT ? 0 : 1);
    num_shift(x, x, -tolerance_bits(precision, percent));
}
