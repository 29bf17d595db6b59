/* A game by its rule: the options "payoff" and "choices", and a log to check them against. */
#ifndef RTMX_FORMAT_TABLE_RULE_H
#define RTMX_FORMAT_TABLE_RULE_H

#include "format/table/plays.h"

/* ---- rule.c ---- */

/* The task must have parameters. Errors do not name a file. */
bool rule_game(task *t, rtmx_game **game, size_t players);

void rule_add_title(text_buffer *title, const rtmx_options *options);

/* ---- rule_log.c ---- */

/* The rule's game for the log's players, if every payoff there agrees with it. */
bool rule_game_of_log(const plays *p, rtmx_game **game);

/* After a log has been refused for its gaps: points to a rule, and offers one if it fits the rows.
 */
void rule_suggest(const plays *p);

#endif
