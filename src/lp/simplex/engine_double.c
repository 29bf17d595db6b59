/* The simplex, in doubles. */
#include "lp/arith/double.h"

#include <float.h>

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"
#include "lp/simplex/program.h"

#include "lp/simplex/basis_template.h"

#include "lp/simplex/simplex_template.h"

#include "lp/simplex/refine_template.h"

lp_status simplex_double(task *t, lp *p, uint32_t precision, size_t budget, size_t *pivots) {
    return simplex_run(t, p, precision, budget, pivots);
}

lp_status simplex_refined(task *t, lp *p, size_t budget, size_t *pivots, focus *f) {
    return run_focused(t, p, DBL_MANT_DIG, budget, pivots, f);
}

lp_status simplex_blurred(task *t, lp *p, size_t budget, size_t *pivots, focus *f) {
    return run_focused(t, p, BLURRED_PRECISION, budget, pivots, f);
}
