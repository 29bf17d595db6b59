/* The forest simplex, in rationals. */
#include "lp/arith/exact.h"

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"

#include "lp/transport/answer_template.h"
#include "lp/transport/forest_template.h"

bool forest_search_exact(task *t, forest_plan *plan, const transport *problem, uint32_t precision) {
    return forest_search(t, plan, problem, precision);
}

bool forest_answer_exact(task *t, transport_answer *answer, const forest_plan *plan,
                         const transport *problem, const lp_method *method, uint32_t precision) {
    return forest_answer(t, answer, plan, problem, method, precision, 0, false);
}

bool forest_answer_short(task *t, transport_answer *answer, const forest_plan *plan,
                         const transport *problem, const lp_method *method) {
    enum { SHORT_DIGITS = 24, READABLE_DIGITS = 100, HUGE_DIGITS = 4000000 /* in all */ };
    const size_t digits = method->rounds == LP_ROUND_PAST_LIMIT ? 0
                          : method->rounds == LP_ROUND_IF_HUGE
                              ? GREATER(HUGE_DIGITS / (2 * problem->n), READABLE_DIGITS)
                              : GREATER(method->short_digits, SHORT_DIGITS);
    return forest_answer(t, answer, plan, problem, method, 0, digits, true);
}
