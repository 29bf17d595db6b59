/* The forest simplex, in MPFR. */
#include "lp/arith/mpfr.h"

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"

#include "lp/transport/answer_template.h"
#include "lp/transport/forest_template.h"

bool forest_search_mpfr(task *t, forest_plan *plan, const transport *problem, uint32_t precision) {
    return forest_search(t, plan, problem, precision);
}

bool forest_answer_mpfr(task *t, transport_answer *answer, const forest_plan *plan,
                        const transport *problem, const lp_method *method, uint32_t precision) {
    return forest_answer(t, answer, plan, problem, method, precision, 0, false);
}
