/* What kind of game this is, and why. */
#ifndef RTMX_REPORT_CLASSIFY_H
#define RTMX_REPORT_CLASSIFY_H

#include "analysis/survey.h"
#include "report/text/page.h"

void write_survey(task *t, FILE *out, const survey *s, format_choice format);
void write_survey_json(FILE *out, const survey *s);

/* Whether the count is known, and small enough for a double to hold exactly. */
bool profiles_have_count(const profile_list *list);

/* "utilitarian" or "maximin". */
const char *words_welfare(const survey *s);

#endif
