/* Which columns of a sheet hold each player's action and payoff. */
#ifndef RTMX_FORMAT_PROFILE_COLUMNS_H
#define RTMX_FORMAT_PROFILE_COLUMNS_H

#include "format/sheet.h"

typedef struct {
    size_t *action, *payoff; /* for mem_free */
    size_t actions, payoffs;
    bool left_some_out; /* without having been told to */
    bool by_position;   /* nothing but their order says which is which */
} profile_columns;

/* True if the headings pair each action with a payoff. */
bool profile_columns_are_named(const sheet *s);

/* From the options, the headings, or the kinds of cell. On success the two counts are equal. */
bool profile_columns_find(profile_columns *p, const sheet *s);

#endif
