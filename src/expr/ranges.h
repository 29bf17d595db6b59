/* Lists and ranges of values, for sweeps and for the choices of a rule. */
#ifndef RTMX_EXPR_RANGES_H
#define RTMX_EXPR_RANGES_H

#include "base/task.h"

/* The values that an option lists, such as "2..5:1/2,8", with numbers in lowest terms. With
 * no option and a NULL fallback there is one value, NULL. */
typedef struct {
    char **values;
    size_t count;
} range;

bool range_read(task *t, range *r, option_id id, const char *fallback);

/* The same for a part of an option, such as the values of one parameter. */
bool range_of_text(task *t, range *r, option_id id, const char *text);
void range_clear(range *r);

#endif
