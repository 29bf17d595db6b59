/* Search, check, and retry. */
#ifndef RTMX_SOLVE_SOLVE_H
#define RTMX_SOLVE_SOLVE_H

#include "model/search.h"

/* The question of the task's options, to be freed even after a failure; and then its answer. */
bool solve_pose(task *t, rtmx_result **result, const rtmx_game *game);
bool solve_posed(task *t, rtmx_result *result);

/* With the task's options. *result is NULL after a failure. */
bool solve_game(task *t, rtmx_result **result, const rtmx_game *game);

/* The same with all that a whole result holds: its range, its best margin, and how it compares with
 * the status quo. */
bool solve_whole(task *t, rtmx_result **result, const rtmx_game *game);

/* Only the matrix and its certificate, for a result that has no claims yet. */
bool solve_matrix(task *t, rtmx_result *result);

/* Adds the ends of the box and the range, if the game has a box. */
bool solve_range(task *t, rtmx_result *result);

/* A further step, which costs about as much again. It gives an infeasible result its best margin,
 * unless that is out of reach, and leaves any other as it is. */
bool solve_best_margin(task *t, rtmx_result *result);

#endif
