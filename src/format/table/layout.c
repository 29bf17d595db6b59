#include "base/memory.h"
#include "format/table/tables.h"

static bool mirror(source *s, layout *l, const size_t *shape) {
    if (shape[0] != shape[1])
        return task_refuse(s->t, "--symmetric needs a square matrix; give one");
    l->mirrored = s->symmetric = true;
    source_account(s, "one matrix, as the row player's payoffs in a symmetric game");
    return task_forbid(s->t, BIT(OPTION_PLAYER_AXIS), "for one matrix");
}

static bool choose_axis(source *s, player_axis *axis, const size_t *shape, size_t rank) {
    task *t = s->t;
    const bool fits[2] = {rank > 2 && shape[0] == rank - 1,
                          rank > 2 && shape[rank - 1] == rank - 1};
    const player_axis_choice asked = t->options->player_axis;
    const bool told = asked != PLAYER_AXIS_NONE;
    const player_axis named = asked == PLAYER_AXIS_FIRST ? AXIS_FIRST : AXIS_LAST;
    if (rank == 2)
        return task_refuse(t, "one matrix holds only one player's payoffs") ||
               source_offer(s, OPTION_SYMMETRIC, "yes");
    if (told ? !fits[named] : !fits[0] && !fits[1])
        return task_refuse(t,
                           "an array of %zu dimensions needs %zu payoffs along its %s axis; give "
                           "one axis for each player's actions, and one for the players",
                           rank, rank ? rank - 1 : 0,
                           told ? option_word(OPTION_PLAYER_AXIS, asked) : "first or last");
    if (!told && fits[0] && fits[1] && *axis == AXIS_ASK)
        return task_refuse(t,
                           "the players could be along the first axis, as OpenSpiel has them, or "
                           "the last, as QuantEcon has them") ||
               source_offer_either(s, OPTION_PLAYER_AXIS, "first", "last");
    if (told || !fits[0] || !fits[1])
        *axis = told ? named : fits[0] ? AXIS_FIRST : AXIS_LAST;
    return true;
}

bool layout_of_shape(source *s, layout *l, const size_t *shape, const size_t *stride, size_t rank,
                     player_axis usual) {
    task *t = s->t;
    *l = (layout){.players = rank};
    if (usual != AXIS_FIELDS && rank == 2 && t->options->symmetric) {
        if (!mirror(s, l, shape))
            return false;
    } else if (usual != AXIS_FIELDS) {
        if (!choose_axis(s, &usual, shape, rank))
            return false;
        source_account(s, "the players along the %s axis", usual == AXIS_FIRST ? "first" : "last");
        arguments_put(&s->found.pins, OPTION_PLAYER_AXIS, usual == AXIS_FIRST ? "first" : "last");
        l->players--;
        l->player_stride = stride[usual == AXIS_FIRST ? 0 : rank - 1];
        shape += usual == AXIS_FIRST;
        stride += usual == AXIS_FIRST;
    }
    for (size_t i = 0; i < LESSER(l->players, LIMIT_TABLE_PLAYERS); i++) {
        l->actions[i] = (uint32_t)LESSER(shape[i], UINT32_MAX);
        l->stride[i] = stride[i];
    }
    size_t payoffs = 0;
    return table_measure(t, &payoffs, l->players, l->actions);
}

size_t layout_offset(const layout *l, const uint32_t *profile, size_t player) {
    size_t offset = player * l->player_stride;
    for (size_t i = 0; i < l->players; i++)
        offset += profile[l->mirrored ? i ^ player : i] * l->stride[i];
    return offset;
}
