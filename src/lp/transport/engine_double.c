/* The forest simplex, in doubles. */
#include "lp/arith/double.h"

#include <float.h>

#include "lp/arith/tolerance_template.h"
#include "lp/arith/vector_template.h"

#include "lp/transport/forest_template.h"

bool forest_search_double(task *t, forest_plan *plan, const transport *problem,
                          uint32_t precision) {
    return forest_search(t, plan, problem, precision);
}
