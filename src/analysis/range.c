#include "analysis/range.h"

#include "base/limits.h"

/* In a pooled game, a pass over the deviations takes a step for each player of each. */
static bool has_narrow_range(const problem *q) {
    const noise *n = q->game->noise;
    const bool pooled = sampled_is_pooled(q->game);
    const double count = sampled_count(&q->own);
    return n->spread[SPREAD_OWN] && !n->tolerance.exists && count > 0 &&
           (!pooled || (!orbits_grouped(q->game->players, q->target).label &&
                        count * q->game->players <= LIMIT_POOLED_RANGE));
}

/* In a pooled game g* is s*, unless part of the rewards may be set aside. */
void range_pose(rtmx_result *result) {
    const problem *q = &result->question;
    range_method *method = result->range.method;
    if (!has_narrow_range(q))
        return;
    method[RTMX_S_STAR] =
        q->game->noise->spread[SPREAD_CROSS] ? RANGE_BY_EXCHANGE : RANGE_BY_PROGRAMS;
    method[RTMX_G_STAR] =
        !sampled_is_pooled(q->game) || q->excess ? RANGE_BY_PROGRAMS : method[RTMX_S_STAR];
    for (size_t end = 0; end < ALL_ENDS && method[RTMX_G_STAR] == RANGE_BY_PROGRAMS; end++) {
        rtmx_result *program = result->range.programs[end] = result_alike(q, q->game, q->margin);
        program->moved = moved_game(&program->question.own, (rtmx_end)end);
        program->question.aim = goal_of(program->moved, program->question.target, q->own.nash);
        program->is_end = true;
    }
}

bool range_find(task *t, optional level[RANGED_LEVELS][ALL_ENDS], const rtmx_result *result) {
    const level_range *range = &result->range;
    if (range->method[RTMX_S_STAR] == RANGE_BY_EXCHANGE)
        exchange_range(t, level[RTMX_S_STAR], &result->question);
    for (size_t k = 0; k < RANGED_LEVELS; k++)
        for (size_t end = 0; end < ALL_ENDS; end++)
            optional_set(&level[k][end], range->method[k] == RANGE_BY_BOX
                                             ? &result->ends[end]->said.level[k]
                                         : range->method[k] == RANGE_BY_PROGRAMS
                                             ? &range->programs[end]->said.level[k]
                                             : &level[RTMX_S_STAR][end]);
    return task_ok(t);
}
