#ifndef RTMX_REPORT_INSPECT_H
#define RTMX_REPORT_INSPECT_H

#include "format/arbiter.h"

/* The ways to read the file at this path, in text or JSON. */
void write_inspection(task *t, FILE *out, const char *path, const offer_list *found,
                      format_choice format);

#endif
