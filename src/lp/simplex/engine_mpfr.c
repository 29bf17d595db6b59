/* The simplex, in MPFR. */
#include "lp/arith/mpfr.h"

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"
#include "lp/simplex/program.h"

#include "lp/simplex/basis_template.h"

#include "lp/simplex/simplex_template.h"

lp_status simplex_mpfr(task *t, lp *p, uint32_t precision, size_t budget, size_t *pivots) {
    return simplex_run(t, p, precision, budget, pivots);
}
