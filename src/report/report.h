/* The reports of the commands, in any format. The folders text and svg have their parts. */
#ifndef RTMX_REPORT_REPORT_H
#define RTMX_REPORT_REPORT_H

#include "base/limits.h"
#include "model/derivation.h"
#include "report/contract.h"
#include "report/text/bottleneck.h"
#include "report/text/text.h"

/* ---- solve.c, dot.c, latex.c ---- */

enum { LIMIT_WRITTEN_SHARES = LIMIT_LISTED_PLAYERS * LIMIT_LISTED_PLAYERS };

/* How many shares a format holds if it writes every one, even those that are 0. Otherwise 0. */
uint64_t format_dense_shares(format_choice format, const rtmx_game *game);

/* Refuses to write more shares than the limit. */
bool admit_shares(task *t, uint64_t entries);

/* Refuses a format in which the matrix would be too large. */
bool write_result(task *t, FILE *out, const rtmx_result *result, format_choice format);
void write_dot(const page *p, const rtmx_result *result);
void write_latex(page *p, const rtmx_result *result);

/* ---- verdict.c ---- */

/* Of a result or a derivation. The task holds any rejection, and whatever had not been read by then
 * is NULL. */
void write_verdict(task *t, FILE *out, const rtmx_game *game, const rtmx_result *result,
                   const derivation *d, format_choice format);

/* ---- apply.c ---- */

/* `after` is the game after transfers, or NULL if no matrix exists. */
void write_applied(task *t, FILE *out, const contract *c, const rtmx_game *after,
                   format_choice format);

#endif
