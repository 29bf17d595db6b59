/* Reports of a derivation that has passed the checker. Strings are for mem_free. */
#ifndef RTMX_REPORT_TEXT_DERIVED_H
#define RTMX_REPORT_TEXT_DERIVED_H

#include "format/saved/derivation_json.h"
#include "report/text/text.h"

/* ---- derived_words.c ---- */

/* Puts points, intervals and formulas into the words of a page, in text or LaTeX. An irrational
 * point gets a name, such as r1, when it is first mentioned. */
typedef struct {
    page *p;
    const derivation *d;
    spelling how;
    char *names[2];
    char *parameter;          /* "x" or "c/d" */
    const real_point **roots; /* those that have names, in order of mention */
    size_t root_count, roots_explained;
} narrator;

void narrator_init(narrator *n, page *p, const derivation *d);
void narrator_clear(narrator *n);

/* "1 < x <= 2", "x > r1", "all x", or "x = 2" if the ends are equal. The points must outlive the
 * narrator. */
char *narrate_interval(narrator *n, const real_point *from, bool with_from, const real_point *to,
                       bool with_to);

/* The next root that was named but not yet explained: "r1 = 1.414214, where x**2 - 2 = 0". */
char *narrate_root(narrator *n);

/* Whether what the piece says is also true at x, which is one of its ends and has this break. */
bool piece_holds_at(const level_piece *piece, const level_break *end, const real_point *x);

/* One case of a level. */
typedef struct {
    break_kind kind; /* never BREAK_UNSTATED */
    char *formula;   /* NULL unless the kind is BREAK_LEVEL */
    char *where;
    bool is_point;
} level_case;

/* A case for each piece, and for each break at which neither neighbour holds. */
level_case *narrate_level(narrator *n, size_t *count, derived_level level);
void level_cases_free(level_case *cases, size_t count);

/* ---- derived_text.c ---- */

void say_derivation(page *p, const derivation *d);
void write_derivation_latex(page *p, const derivation *d);

/* The question, and the formulas unless the task holds a rejection. */
void say_derivation_verdict(page *p, const derivation *d);

#endif
