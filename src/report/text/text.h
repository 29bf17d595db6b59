/* The parts of a report in text. */
#ifndef RTMX_REPORT_TEXT_TEXT_H
#define RTMX_REPORT_TEXT_TEXT_H

#include "report/text/page.h"

/* ---- result.c ---- */

void say_result(page *p, const rtmx_result *result);

/* ---- range.c, reliance.c: uncertain payoffs. The strings are for mem_free. ---- */

/* The first lines of a report. Nothing if the payoffs are exact. */
void say_range(const page *p, const rtmx_result *result);
void say_doubts(const page *p, const rtmx_result *result);
void say_reliance(const page *p, const listing *l, const rtmx_result *result);

/* "between 0.11 and 0.35", rounded outwards; or "at most 0.35, if any"; or "none". */
char *words_range(const page *p, const optional ends[ALL_ENDS]);

/* "about 0.25, and between 0.11 and 0.35", or the range alone if the means give no level. */
char *words_estimate(const page *p, const rtmx_result *result, rtmx_level level);

/* What a range rests on besides its proof. */
char *words_what_is_assumed(const rtmx_result *result);

/* ---- margin.c: nothing, unless the result is infeasible ---- */

void say_best_margin(page *p, const rtmx_result *result);

/* For the formats other than text. */
void note_best_margin(const page *p, const rtmx_result *result);

/* ---- advice.c: each says nothing unless it applies ---- */

/* Who is worse off than at the status quo, and whether it survives. */
void say_status_quo(page *p, const listing *l, const rtmx_result *result);

/* What it means that g* is below 1/n or does not exist, and what is most likely to help. */
void say_remedy(const page *p, const rtmx_result *result);

/* ---- alike.c ---- */

/* The symmetry of a game and its target, even where the solver did not use it. */
orbits alike_players(const goal *aim);

/* A copy of a matrix under a symmetry that it has but was not stored with, or NULL. */
matrix *alike_shares(const matrix *shares, const orbits *alike);

/* ---- transfers.c, rewards.c, temptations.c ---- */

/* `source` is as for page_more. True if the matrix is symmetric. */
bool say_transfers(page *p, const listing *l, const matrix *shares, const orbits *alike,
                   const char *source);

/* The rewards at the target or its values, before and after, and any excess. */
void say_rewards(page *p, const listing *l, const rtmx_result *result, const orbits *alike);
void say_temptations(const page *p, const rtmx_result *result, const orbits *alike);

/* ---- table.c: a table as the paper prints it, in text or LaTeX ---- */

bool say_payoffs(page *p, const rtmx_game *game);
void say_too_large(const page *p, const rtmx_game *game);

/* For text: a row for each number of cooperators, of a game in which all players are alike and have
 * two actions. */
void say_schelling(page *p, const rtmx_game *game);

#endif
