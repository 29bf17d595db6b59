/* What the searches of several kinds share. */
#ifndef RTMX_GAME_UNFOLD_H
#define RTMX_GAME_UNFOLD_H

#include "model/search.h"

/* `unfold`, for deviations that are profiles. */
void unfold_profiles(rtmx_result *result);

#endif
