/* The simplex, in rationals. */
#include "lp/arith/exact.h"

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"
#include "lp/simplex/program.h"

#include "lp/simplex/lift.h"
#include "number/modular.h"

/* An exact basis is factored afresh at each pivot, modulo a prime, and solved by lifting. */
typedef lifter *basis;

static void basis_init(basis *b, const lp *p, const sparse *columns, num_setting setting) {
    (void)setting;
    *b = lift_new(p, columns->start, columns->index, columns->value);
}

static void basis_clear(const basis *b) {
    lift_free(*b);
}
static void basis_factor(const basis *b, uint32_t *head, bool *basic) {
    lift_factor(*b, head, basic);
}
static void basis_solve(const basis *b, num *x, num *divisor) {
    lift_solve(*b, x, divisor, false);
}
static void basis_solve_transposed(const basis *b, num *x, num *divisor) {
    lift_solve(*b, x, divisor, true);
}

#include "lp/simplex/simplex_template.h"

lp_status simplex_exact(task *t, lp *p, uint32_t precision, size_t budget, size_t *pivots) {
    return simplex_run(t, p, precision, budget, pivots);
}
